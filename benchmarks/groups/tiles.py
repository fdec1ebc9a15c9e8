"""Time prepared tiles over HTTP, beside IIPImage on a pyramid of the same page.

Needs Debian's iipimage-server, libvips-tools, memcached, nginx-light and wrk. The servers have the
same number of processes, and are asked for the same 512-pixel JPEG tiles at quality 75, in the same
shuffled order. IIPImage speaks only FastCGI, so one nginx process stands in front of it.

Each tile is asked for before the clock starts. Debian's IIPImage 1.1 stores it, but logs a cache
miss and compresses it again on every request. So it is also timed at its best, with memcached.
"""

import io
import os
import random
import re
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, Final, NamedTuple
from urllib.request import urlopen

from PIL import Image

from benchmarks.page_scans import load_pages, write_scans
from webapp.imaging.geometry import TILE, Size, levels, tiles

TARGET: Final = 1.5

_BACKNUMBER: Final = Path(sys.executable).with_name("backnumber")
_IIPSRV: Final = "/usr/lib/iipimage-server/iipsrv.fcgi"
_CONNECTIONS: Final = 16
_SECONDS_TO_START: Final = 60

_NGINX: Final = """daemon off; master_process off; pid {port}.pid; events {{}}
http {{
  access_log off; keepalive_requests 1000000;
  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
  uwsgi_temp_path .; scgi_temp_path .;
  upstream iip {{ {upstreams} }}
  server {{
    listen 127.0.0.1:{port};
    location / {{
      fastcgi_pass iip; fastcgi_buffers 8 256k; fastcgi_buffer_size 256k;
      fastcgi_param REQUEST_METHOD $request_method; fastcgi_param QUERY_STRING $query_string;
    }}
  }}
}}"""
_WRK: Final = """local paths, requests, n = {{{paths}}}, {{}}, 0
init = function() for i, path in ipairs(paths) do requests[i] = wrk.format("GET", path) end end
request = function() n = n % #requests + 1; return requests[n] end"""


class Figures(NamedTuple):
    backnumber: float  # tiles a second
    iipimage: float
    with_memcached: float


def run(*, tiny: bool = False, processes: int = 1, seed: int = 1) -> Figures:
    rounds, seconds = (1, 1) if tiny else (3, 5)
    with TemporaryDirectory() as scratch, ExitStack() as servers:
        folder = Path(scratch)
        scan = write_scans(folder, tiny=tiny)["LZW"]
        [page_id] = load_pages(folder, scan, 1)
        with Image.open(scan) as image:
            size = Size(*image.size)
        all_tiles = [tile for level in levels(size) for tile in tiles(size, level)]
        # Whole tiles only: IIPImage may round an edge differently, and would then draw it afresh.
        regions = [",".join(map(str, box)) for box, tile in all_tiles if tile == (TILE, TILE)]
        random.Random(seed).shuffle(regions)
        tile_paths = [f"{region}/{TILE},/0/default.jpg" for region in regions]

        options = f"tile,pyramid,compression=jpeg,Q=75,tile-width={TILE},tile-height={TILE}"
        subprocess.run(["vips", "copy", scan, f"{folder}/pyramid.tif[{options}]"], check=True)
        endpoints = [(servers.enter_context(_backnumber(folder, processes)), f"/iiif/3/{page_id}/")]
        # Without an address, IIPImage would look for a memcached on this machine.
        for memcached in (f"{folder}/none", servers.enter_context(_memcached())):
            url = servers.enter_context(_iipimage(folder, processes, memcached))
            endpoints.append((url, "/?IIIF=pyramid.tif/"))
        for url, prefix in endpoints:
            for path in tile_paths * 2 * processes:
                _check_tile(url + prefix + path)
        rates = [
            [
                _wrk(folder, url, [prefix + path for path in tile_paths], seconds)
                for url, prefix in endpoints
            ]
            for _ in range(rounds)
        ]
    return Figures(*map(median, zip(*rates, strict=True)))


@contextmanager
def _backnumber(folder: Path, processes: int) -> Iterator[str]:
    archive, port = ["--archive", f"{folder}/archive"], _free_port()
    subprocess.run([_BACKNUMBER, "tiles", *archive], check=True, capture_output=True)
    with _serving(port, [_BACKNUMBER, "serve", *archive, "--port", port, "--workers", processes]):
        yield f"http://127.0.0.1:{port}"


@contextmanager
def _memcached() -> Iterator[str]:
    port = _free_port()
    with _serving(port, ["memcached", "-u", "nobody", "-l", "127.0.0.1", "-p", port, "-t", 1]):
        yield f"127.0.0.1:{port}"


@contextmanager
def _iipimage(folder: Path, processes: int, memcached: str) -> Iterator[str]:
    settings = {
        "FILESYSTEM_PREFIX": f"{folder}/",
        "MAX_IMAGE_CACHE_SIZE": "200",
        "VERBOSITY": "0",
        "OMP_NUM_THREADS": "1",  # its idle threads spin, and take the cores from wrk and nginx
        "MEMCACHED_SERVERS": memcached,
    }
    with ExitStack() as running:
        upstreams = ""
        for _ in range(processes):
            port = _free_port()
            command = [_IIPSRV, "--bind", f"127.0.0.1:{port}"]
            running.enter_context(_serving(port, command, os.environ | settings))
            upstreams += f"server 127.0.0.1:{port};"
        port = _free_port()
        (folder / f"{port}.conf").write_text(_NGINX.format(upstreams=upstreams, port=port))
        nginx = ["/usr/sbin/nginx", "-p", folder, "-c", f"{port}.conf", "-e", "stderr"]
        running.enter_context(_serving(port, nginx))
        yield f"http://127.0.0.1:{port}"


@contextmanager
def _serving(port: int, command: list[Any], env: dict[str, str] | None = None) -> Iterator[None]:
    """Run a server for the length of the block, once it listens on `port`."""
    with subprocess.Popen(list(map(str, command)), env=env, stdout=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + _SECONDS_TO_START
            while not _is_listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command[0]} did not start")
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


def _wrk(folder: Path, url: str, paths: list[str], seconds: int) -> float:
    """Request these paths in a loop with wrk, and return the requests a second."""
    script = folder / "tiles.lua"
    script.write_text(_WRK.format(paths=", ".join(f'"{path}"' for path in paths)))
    command = ["wrk", "-t1", f"-c{_CONNECTIONS}", f"-d{seconds}s", "-s", str(script), url]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    rate = re.search(r"Requests/sec:\s*([0-9.]+)", report)
    if rate is None or "Non-2xx" in report or "Socket errors" in report:
        raise RuntimeError(f"Not every request was answered:\n{report}")
    return float(rate[1])


def _check_tile(url: str) -> None:
    with urlopen(url) as response, Image.open(io.BytesIO(response.read())) as tile:
        if (tile.format, tile.size) != ("JPEG", (TILE, TILE)):
            raise RuntimeError(f"{url} is not a whole JPEG tile")


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
