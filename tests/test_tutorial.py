"""The tutorial's commands, from installing to serving, do what the page says."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

from tests.support.paths import CHECKOUT, SAMPLE
from tests.support.serving import fetch

PAGE = (CHECKOUT / "docs/tutorial.md").read_text("utf-8")


def blocks(language):
    return re.findall(f"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def copy_source(folder):
    for name in subprocess.check_output(["git", "ls-files"], cwd=CHECKOUT, text=True).splitlines():
        if (CHECKOUT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, folder / name)
    return folder


def test_the_tutorial_ends_in_a_site_with_the_librarys_name_and_colours(slow, tmp_path):
    script = "".join(blocks("sh")).replace("--port 8000", "--port 0")
    site = tomllib.loads(re.search(r"^\[site\]\n(.*?)^END", script, re.DOTALL | re.MULTILINE)[1])
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("BACKN", "PYTHONP"))}
    environment["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    environment["PIP_CONSTRAINT"] = environment["PIP_BUILD_CONSTRAINT"] = "constraints.txt"
    environment["PIP_COMPILE"] = "0"  # half of the install's time, for much that is never run
    with subprocess.Popen(
        ["bash", "-e", "-c", script],
        cwd=copy_source(tmp_path / "source"),
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as shell:
        printed = ""
        while not (address := re.search(r"http://127\.0\.0\.1:\d+", printed)):
            line = shell.stdout.readline()
            assert line, f"the commands stopped before serving:\n{printed}"
            printed += line
        try:
            url = address[0]
            assert [shown for shown in blocks("text") if shown not in printed] == []
            assert (tmp_path / "newspapers/report.html").is_file()

            home = fetch(url).data.decode()
            assert site["name"] in re.search("<title>(.*?)</title>", home, re.DOTALL)[1]
            assert site["about"] in home
            theme = fetch(url + re.search(r'href="(/theme\.css[^"]*)"', home)[1]).data.decode()
            for key in ("colour", "accent"):
                assert f"--{key}: rgb{tuple(bytes.fromhex(site[key][1:]))}" in theme
            assert fetch(f"{url}/logo").data == (SAMPLE / "logo.png").read_bytes()

            result = re.search(r'href="(/articles/[^"#]+)', fetch(f"{url}/?q=flood").data.decode())
            assert "<mark" in fetch(url + result[1]).data.decode()
        finally:
            os.killpg(shell.pid, signal.SIGTERM)
