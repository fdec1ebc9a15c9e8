"""What the command says when it is mistyped, interrupted, or has nowhere to write."""

import signal
import subprocess
import sys

import pytest

from tests.support.commands import run, run_json


@pytest.mark.parametrize(
    ("flag", "typed", "held"),
    [
        ("--publication", "The Wattle Creek Chronicle", "issn99900017"),
        ("--publication", "wattle creek  chronicle", "issn99900017"),
        ("--publication", "ISSN99900017", "issn99900017"),
        ("--category", "family notices", "Family Notices"),
        ("--language", "EN", "en"),
    ],
)
def test_a_filter_as_people_type_it(sample_archive, flag, typed, held):
    search = ("search", "--archive", sample_archive.directory, flag)
    expected = run_json(*search, held)
    assert expected["total"]
    assert run_json(*search, typed) == expected


def test_a_filter_that_nothing_has_says_so(sample_archive):
    result = run("search", "--archive", sample_archive.directory, "--category", "Adverts")
    assert "no article has --category “Adverts”. The nearest: Advertising;" in result.stderr
    assert result.stdout.startswith("0 results")


@pytest.mark.parametrize("wrong", [["word " * 5000], ["--limit", 101], ["--sort", "best"]])
def test_wrong_usage_is_json_too(sample_archive, wrong):
    assert run_json("search", "--archive", sample_archive.directory, *wrong, status=2)["error"]


@pytest.mark.parametrize("module", ["click", "indexer.archive"])
def test_ctrl_c_while_starting(tmp_path, module):
    script = f"""
import os, runpy, sys
def interrupt(event, details):
    if event == "import" and details[0] == {module!r}:
        os.kill(os.getpid(), {int(signal.SIGINT)})
sys.addaudithook(interrupt)
runpy.run_module("backnumber", run_name="__main__")
"""
    command = [sys.executable, "-c", script, "ingest", "."]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (ended.returncode, ended.stderr.strip()) == (1, "Interrupted. Nothing was changed.")
    assert list(tmp_path.iterdir()) == []
