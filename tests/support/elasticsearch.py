"""Real Elasticsearch servers for the tests: one for the session, and nodes to start and kill."""

import json
import os
import pwd
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import time
import zipfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest
import trustme
from elasticsearch import ApiError, Elasticsearch, TransportError
from filelock import FileLock

VERSION = "8.19.21"
ARTIFACT = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{VERSION}:zip"
USERNAME, PASSWORD = "backnumber", "only-for-tests"
STARTUP_SECONDS = 240
# These servers live for seconds, so they never earn back the optimising compiler's time.
JAVA_OPTIONS = "-Xms512m -Xmx512m -XX:TieredStopAtLevel=1 -XX:-AlwaysPreTouch"


@pytest.fixture(scope="session")
def elasticsearch_url(java):
    """The cluster named by BACKNUMBER_TEST_ELASTICSEARCH, or else a server of the tests' own."""
    if url := os.environ.get("BACKNUMBER_TEST_ELASTICSEARCH"):
        yield url
    else:
        with Node() as node:
            yield node.url


class Node:
    """One server on loopback. `with Node() as node:` starts it, and removes it afterwards.

    Its ports and data last across `stop`, `kill` and `start`. With `secure`, it speaks TLS
    signed by `ca_file`, and wants USERNAME and PASSWORD.
    """

    def __init__(self, settings=None, *, secure=False):
        self._distribution = _distribution()
        self._folder = Path(tempfile.mkdtemp(prefix="backnumber-elasticsearch-"))
        self._home = self._folder / f"elasticsearch-{VERSION}"
        self._process = None
        self.secure = secure
        self.ca_file = self._folder / "ca.pem"
        self.http_port, self.transport_port = _free_ports(2)
        self.url = f"{'https' if secure else 'http'}://127.0.0.1:{self.http_port}"
        self.settings = {
            "node.name": f"node-{self.http_port}",
            "discovery.type": "single-node",
            "network.host": "127.0.0.1",
            "http.port": self.http_port,
            "transport.port": self.transport_port,
            "xpack.security.enabled": "false",
            "cluster.routing.allocation.disk.threshold_enabled": "false",
            **(settings or {}),
        }
        self._install()

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.remove()
            raise
        return self

    def __exit__(self, *_):
        self.remove()

    def start(self, *, wait=True):
        flags = [f"-E{name}={value}" for name, value in self.settings.items()]
        with (self._folder / "output.log").open("ab") as log:
            self._process = self._run("elasticsearch", *flags, stdout=log, stderr=log)
        if wait:
            self.wait()

    def wait(self, nodes=1):
        """Return when the cluster has this many nodes and can answer for all its indexes."""
        deadline = time.monotonic() + STARTUP_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            with self.client() as client, suppress(ApiError, TransportError):
                client.cluster.health(
                    wait_for_status="yellow", wait_for_nodes=f">={nodes}", timeout="2s"
                )
                return
            time.sleep(0.2)
        output = (self._folder / "output.log").read_text(errors="replace")
        raise RuntimeError(f"Elasticsearch did not start:\n{output[-4000:]}")

    def stop(self):
        """Shut down in good order."""
        if self._process:
            self._process.terminate()
            self._process.wait()
            self.kill()

    def kill(self):
        """Die at once, as in a power cut."""
        if self._process:
            # The server is a child of its launcher, so the whole group has to go.
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._process = None
            while _is_listening(self.transport_port):
                time.sleep(0.05)

    def restart(self):
        self.kill()
        self.start()

    def remove(self):
        self.kill()
        shutil.rmtree(self._folder, ignore_errors=True)

    def client(self):
        if not self.secure:
            return Elasticsearch(self.url, max_retries=0)
        context = ssl.create_default_context(cafile=self.ca_file)
        return Elasticsearch(
            self.url, max_retries=0, ssl_context=context, basic_auth=(USERNAME, PASSWORD)
        )

    def add_user(self, name, privileges):
        """Before a secure node starts: a user with PASSWORD, and only these rights."""
        config = self._home / "config"
        password_hash = (config / "users").read_text().split()[0].partition(":")[2]
        role = {"indices": [{"names": ["backnumber-*"], "privileges": privileges}]}
        added = {"users": password_hash, "users_roles": name, "roles.yml": f" {json.dumps(role)}"}
        for file, value in added.items():
            with (config / file).open("a") as lines:
                lines.write(f"{name}:{value}\n")

    def _install(self):
        (self._folder / "tmp").mkdir()
        with zipfile.ZipFile(self._distribution) as distribution:
            distribution.extractall(self._folder)
        for script in (self._home / "bin").iterdir():
            script.chmod(0o755)
        if self.secure:
            self._write_certificates()
        if account := _account():
            for path in (self._folder, *self._folder.rglob("*")):
                os.chown(path, account["user"], account["group"])
        if self.secure:
            arguments = ("useradd", USERNAME, "-p", PASSWORD, "-r", "superuser")
            assert self._run("elasticsearch-users", *arguments).wait() == 0

    def _write_certificates(self):
        authority = trustme.CA()
        authority.cert_pem.write_to_path(self.ca_file)
        certificate = authority.issue_cert("127.0.0.1")
        certificate.private_key_pem.write_to_path(self._home / "config" / "key.pem")
        certificate.cert_chain_pems[0].write_to_path(self._home / "config" / "certificate.pem")
        self.settings |= {
            "xpack.security.enabled": "true",
            "xpack.security.autoconfiguration.enabled": "false",
            "xpack.security.http.ssl.enabled": "true",
            "xpack.security.http.ssl.key": "key.pem",
            "xpack.security.http.ssl.certificate": "certificate.pem",
        }

    def _run(self, script, *arguments, **streams):
        environment = {
            "PATH": os.environ["PATH"],
            "ES_JAVA_HOME": os.environ.get("ES_JAVA_HOME") or _java_home(),
            "ES_JAVA_OPTS": JAVA_OPTIONS,
            "ES_TMPDIR": str(self._folder / "tmp"),
        }
        return subprocess.Popen(
            [self._home / "bin" / script, *arguments],
            cwd=self._home,
            env=environment,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            **_account(),
            **streams,
        )


@contextmanager
def cluster(size=3, settings=None):
    """Started nodes that form one cluster. Their URLs, joined by commas, name it to an archive."""
    with ExitStack() as cleanup:
        nodes = []
        for _ in range(size):
            nodes.append(Node(settings))
            cleanup.callback(nodes[-1].remove)
        together = {
            "discovery.type": "multi-node",
            "discovery.seed_hosts": ",".join(f"127.0.0.1:{n.transport_port}" for n in nodes),
            "cluster.initial_master_nodes": ",".join(n.settings["node.name"] for n in nodes),
        }
        for node in nodes:
            node.settings |= together
            node.start(wait=False)
        for node in nodes:
            node.wait(size)
        yield nodes


def _distribution():
    """The server's zip, fetched by Maven the first time and kept outside the checkout."""
    if not shutil.which("java") and "ES_JAVA_HOME" not in os.environ:
        pytest.skip("Elasticsearch needs Java 17 or later; `make test` installs it")
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "backnumber-tests"
    cache.mkdir(parents=True, exist_ok=True)
    path = cache / f"elasticsearch-{VERSION}.zip"
    with FileLock(cache / "lock"):
        if not zipfile.is_zipfile(path):
            if not shutil.which("mvn"):
                pytest.skip("Elasticsearch is fetched by Maven; `make test` installs it")
            fetch = ["dependency:copy", f"-Dartifact={ARTIFACT}", f"-DoutputDirectory={cache}"]
            subprocess.run(["mvn", "--batch-mode", "--quiet", *fetch], cwd=cache, check=True)
    return path


def _java_home():
    return str(Path(shutil.which("java")).resolve().parents[1])


def _account():
    """Return Popen's arguments for running as `nobody` under root, which Elasticsearch refuses."""
    if os.geteuid():
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _free_ports(count):
    with ExitStack() as stack:
        sockets = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [listener.getsockname()[1] for listener in sockets]


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
