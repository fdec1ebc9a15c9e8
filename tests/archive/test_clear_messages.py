"""What the command says when it is mistyped, interrupted, or has nowhere to write."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support.commands import run, run_json, start, write_run
from tests.support.deliveries import Story, write_issue
from webapp.app import create_app


@pytest.mark.parametrize(
    ("flag", "typed", "stored"),
    [
        ("--publication", "The Wattle Creek Chronicle", "issn99900017"),
        ("--publication", "wattle creek  chronicle", "issn99900017"),
        ("--publication", "ISSN99900017", "issn99900017"),
        ("--category", "family notices", "Family Notices"),
        ("--language", "EN", "en"),
    ],
)
def test_a_filter_as_people_type_it(sample_archive, flag, typed, stored):
    search = ("search", "--archive", sample_archive.directory, flag)
    expected = run_json(*search, stored)
    assert expected["total"]
    assert run_json(*search, typed) == expected
    client, name = create_app(sample_archive).test_client(), flag.removeprefix("--")
    for route in ("/api/v1/search", "/api/v1/issues", "/results.csv"):
        one, other = (client.get(route, query_string={name: v}).text for v in (typed, stored))
        assert "issn99900017" in one and one == other
    assert expected["results"][0]["id"] in client.get("/", query_string={name: typed}).text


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


def test_ctrl_c_as_the_workers_start_says_to_run_it_again(slow, tmp_path):
    command = ("ingest", write_run(tmp_path / "run", 8), "--archive", tmp_path / "archive")
    process = start(*command, "--workers", 2, start_new_session=True)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    while process.poll() is None and len(children.read_text().split()) < 3:  # one is a tracker
        time.sleep(0.01)
    time.sleep(0.1)
    os.killpg(process.pid, signal.SIGINT)  # as a terminal sends it
    _, stderr = process.communicate()
    assert stderr.strip().endswith("Run the same command again to carry on.")
    assert (process.returncode, "Traceback" in stderr) == (1, False)
    counts = run_json(*command, "--workers", 1)["issues"]
    assert counts["loaded"] + counts["unchanged"] == 8


def test_an_archive_that_cannot_be_made_says_what_to_type(tmp_path):
    (tmp_path / "file").touch()
    error = run_json("ingest", tmp_path, "--archive", tmp_path / "file/archive", status=1)["error"]
    assert error.endswith("Name a writable folder with --archive.")


@pytest.mark.parametrize("archive", ["new/archive", "."])
@pytest.mark.parametrize("path", ["mistyped", "issue"])
def test_a_failed_first_ingest_leaves_nothing(tmp_path, archive, path):
    write_issue(tmp_path / "issue", [Story("Wool")]).alto[0].unlink()
    before = set(tmp_path.rglob("*"))
    run("ingest", tmp_path / path, "--archive", tmp_path / archive, status=1)
    assert set(tmp_path.rglob("*")) == before


@pytest.mark.parametrize("labels", [{}, {1: "other"}], ids=["an issue", "a suppression"])
def test_a_failed_ingest_keeps_what_it_stored(tmp_path, labels):
    write_issue(
        tmp_path / "issue", [] if labels else [Story("Wool")], profile="andp", labels=labels
    )
    archive = ("--archive", tmp_path / "archive")
    run("ingest", tmp_path / "issue", tmp_path / "mistyped", *archive, status=1)
    run("status", *archive)


def test_a_folder_of_links_says_what_to_type(tmp_path):
    links, archive = tmp_path / "my links", ("--archive", tmp_path / "archive")
    links.mkdir()
    for issue in write_run(tmp_path / "run", 2).iterdir():
        (links / issue.name).symlink_to(issue)
    cause = run_json("ingest", links, *archive, status=1)["refused"][0]["cause"]
    (pattern,) = shlex.split(re.search(", or (.*) for all", cause)[1])
    paths = links.glob(os.path.relpath(pattern, links))
    assert run_json("ingest", *paths, *archive, "--workers", 1)["issues"]["loaded"] == 2


def test_schemas_imply_strict(shared, tmp_path):
    mets = write_issue(tmp_path / "issue", [Story("Wool")], profile="ndnp").mets
    mets.write_text(re.sub(r"<(\w+:)?fileSec", r'\g<0> COLOUR="red"', mets.read_text()))
    options = ("--archive", tmp_path / "archive", "--schemas", shared / "xsd")
    assert "schema-invalid" in str(run_json("ingest", mets.parent, *options, status=1)["refused"])


def test_a_command_runs_where_the_home_and_working_folders_are_closed(tmp_path):
    # Root may look anywhere, unless it gives that up.
    unprivileged = ["setpriv", "--bounding-set=-all"] if os.geteuid() == 0 else []
    command = [*unprivileged, sys.executable, "-P", "-m", "backnumber", "validate", "--help"]
    script = f"chmod 0 . && {shlex.join(command)}"
    env = {"HOME": str(tmp_path), "PATH": os.environ["PATH"]}
    done = subprocess.run(script, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True)
    tmp_path.chmod(0o700)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("place", "settings"),
    [
        ("glymurrc", b"not settings"),
        ("glymurrc", b"[library]\nopenjp2 = delivered.so"),
        (".config/glymur/glymurrc", b"not settings"),
        (".config/glymur/glymurrc", b"\xff\xfe"),
    ],
)
def test_stray_settings_of_the_jpeg_2000_reader_are_passed_over(slow, tmp_path, place, settings):
    (tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / place).write_bytes(settings)
    command = [sys.executable, "-m", "backnumber", "validate", "--help"]
    env = {"HOME": str(tmp_path), "PATH": os.environ["PATH"]}
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
