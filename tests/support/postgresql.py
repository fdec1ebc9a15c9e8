"""A real PostgreSQL of the tests' own, on a free loopback port."""

import os
import pwd
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import psutil
import psycopg
import pytest

from tests.support.needs import skip_if_quick
from tests.support.serving import free_port


class PostgreSQL:
    def __init__(self):
        installed = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [
            shutil.which("initdb")
        ]
        if not installed[-1]:
            pytest.skip("PostgreSQL is not installed; `make test` installs it")
        self._programs = Path(installed[-1]).parent
        self._folder = Path(tempfile.mkdtemp(prefix="backnumber-postgresql-"))
        self._numbers = count(1)
        self._account = {}
        self.port = free_port()
        if os.geteuid() == 0:  # which PostgreSQL refuses
            nobody = pwd.getpwnam("nobody")
            self._account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            os.chown(self._folder, nobody.pw_uid, nobody.pw_gid)

    def __enter__(self):
        self._run("initdb", "--username=backnumber", "--auth=trust", "--encoding=UTF8", "--no-sync")
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k '' -c fsync=off"
        self._run("pg_ctl", "start", "--wait", "--log=log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=fast")

    @contextmanager
    def silent(self):
        """Suspend the server, so that connections are accepted but never answered."""
        main = psutil.Process(int((self._folder / "data/postmaster.pid").read_text().split()[0]))
        processes = [main, *main.children()]
        for process in processes:
            process.suspend()
        try:
            yield
        finally:
            for process in processes:
                process.resume()

    def new_database(self, options=""):
        """Create an empty database, and return its URL."""
        server, name = f"postgresql://backnumber@127.0.0.1:{self.port}", f"a{next(self._numbers)}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return f"{server}/{name}"

    def _run(self, program, *arguments):
        subprocess.run(
            [self._programs / program, "-D", "data", *arguments],
            cwd=self._folder,
            env={"PATH": os.environ["PATH"], "LC_ALL": "C"},
            stdout=subprocess.DEVNULL,
            check=True,
            **self._account,
        )


@pytest.fixture(scope="session")
def postgresql(request):
    skip_if_quick(request)
    with PostgreSQL() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    """An empty catalogue of each kind, as `--database` names it."""
    if request.param == "sqlite":
        return "sqlite"
    return request.getfixturevalue("postgresql").new_database()
