import multiprocessing
import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from hashlib import md5

import pytest

from webapp.imaging.cache import DiskCache

LIMIT = 2_000_000


def key(number):
    return md5(str(number).encode()).hexdigest()


def fill(directory, numbers):
    cache = DiskCache(directory, LIMIT)
    for number in numbers:
        cache.put(key(number), bytes([number % 256]) * 10_000)


def files(directory):
    return [path for path in directory.rglob("*") if path.is_file()]


def used(directory):
    return sum(path.stat().st_size for path in files(directory))


def test_the_bound_holds_and_the_room_is_used(tmp_path):
    fill(tmp_path, range(600))
    assert LIMIT * 0.7 < used(tmp_path) <= LIMIT


def test_processes_share_one_bound(tmp_path):
    with ProcessPoolExecutor(3, multiprocessing.get_context("fork")) as processes:
        list(processes.map(fill, [tmp_path] * 3, [range(n, 900, 3) for n in range(3)]))
    assert LIMIT * 0.7 < used(tmp_path) <= LIMIT


def test_what_is_read_outlasts_what_is_not(tmp_path):
    cache = DiskCache(tmp_path, LIMIT)
    read, unread = "00" + "a" * 30, "00" + "b" * 30
    for age, name in enumerate((read, unread)):
        cache.put(name, bytes(400_000))
        os.utime(next(tmp_path.rglob(name)), (age, age))
    assert cache.get(read)
    fill(tmp_path, range(110))
    assert cache.get(read)
    assert cache.get(unread) is None


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-1],
        lambda data: bytes(len(data)),
        lambda data: data[:200] + b"?" + data[201:],
    ],
    ids=["emptied", "cut short", "zeroed", "one byte changed"],
)
def test_damage_is_a_miss_and_the_bound_still_holds(tmp_path, damage):
    cache = DiskCache(tmp_path, LIMIT)
    fill(tmp_path, range(150))
    for path in files(tmp_path):
        path.write_bytes(damage(path.read_bytes()))
    assert cache.get(key(1)) is None
    cache.put(key(1), b"mended")
    assert cache.get(key(1)) == b"mended"
    fill(tmp_path, range(200, 350))
    assert used(tmp_path) <= LIMIT


def test_one_entry_in_anothers_place_is_a_miss(tmp_path):
    fill(tmp_path, [1, 2])
    shutil.copy(next(tmp_path.rglob(key(1))), next(tmp_path.rglob(key(2))))
    assert DiskCache(tmp_path, LIMIT).get(key(2)) is None


def test_the_folder_may_be_deleted_at_any_time(tmp_path):
    cache = DiskCache(tmp_path / "cache", LIMIT)
    cache.put(key(1), b"first")
    shutil.rmtree(tmp_path / "cache")
    with cache.lock_entry(key(1), kind="picture") as found:
        assert found is None
        cache.put(key(1), b"second")
    assert cache.get(key(1)) == b"second"


def test_a_lowered_bound_is_met_at_the_next_write(tmp_path):
    fill(tmp_path, range(150))
    DiskCache(tmp_path, 100_000).put(key(0), b"small")
    assert used(tmp_path) <= 100_000


def test_a_cache_that_cannot_be_written_warns_once(tmp_path, caplog):
    (tmp_path / "cache").write_text("a file where the folder should be")
    cache = DiskCache(tmp_path / "cache", LIMIT)
    with cache.lock_entry(key(1), kind="picture") as found:
        cache.put(key(1), b"picture")
    assert found is None
    assert len(caplog.records) == 1
    assert str(tmp_path / "cache") in caplog.text


def test_what_root_adds_goes_to_the_owner_of_the_folder(tmp_path):
    if os.geteuid() == 0:
        os.chown(tmp_path, 12345, 12346)
    cache = DiskCache(tmp_path / "cache" / "tiles", LIMIT)
    with cache.lock_entry(key(1), kind="small"):
        cache.put(key(1), b"tile")
    assert cache.get(key(1)) == b"tile"
    owners = {(path.stat().st_uid, path.stat().st_gid) for path in tmp_path.rglob("*")}
    assert owners == {(tmp_path.stat().st_uid, tmp_path.stat().st_gid)}
