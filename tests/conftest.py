import gc
import os
import signal
from collections import Counter

import pytest
from flask import Flask
from hypothesis import HealthCheck, settings
from jinja2 import FileSystemBytecodeCache

pytest.register_assert_rewrite("tests.support")

from tests.support.needs import is_quick  # noqa: E402
from tests.support.paths import SHARED  # noqa: E402

# The modules that define shared fixtures.
pytest_plugins = [
    f"tests.support.{name}"
    for name in (
        "archives",
        "browser",
        "elasticsearch",
        "mail",
        "needs",
        "postgresql",
        "readers",
        "recutting",
    )
]

# Hundreds of tests start the command, which would otherwise compile its source each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# A job in the background ignores Ctrl-C, and so would the commands that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _templates_compiled_once(tmp_path_factory):
    """Hundreds of tests make an application, which would otherwise compile its templates anew."""
    cache = FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))
    Flask.jinja_options = {"bytecode_cache": cache}


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip(f"the specifications and real deliveries are not at {SHARED}")
    return SHARED


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out slow tests, and those that need system packages",
    )


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not is_quick(item)])
        items[:] = filter(is_quick, items)
    _put_longest_files_first(items)


def pytest_collection_finish():
    """Collect garbage as a server does: seldom, and never among the modules and the tests."""
    gc.freeze()
    gc.set_threshold(10_000)


def _put_longest_files_first(items):
    """Sort the tests so that no worker is still on a long file when the others have finished."""
    slow = (
        "test_faults",
        "test_any_history",
        "test_tutorial",
        "test_installation",
        "test_editor_in_browser",
        "test_agreement",
        "test_accessibility",
        "test_any_loose_history",
        "test_ocr_recall",
    )
    sizes = Counter(item.path for item in items)
    items.sort(key=lambda item: (item.path.stem not in slow, -sizes[item.path]))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    return _fail_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _fail_skips_in_ci((yield))


def _fail_skips_in_ci(report):
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"skipped, which CI does not allow: {report.longrepr}"
    return report
