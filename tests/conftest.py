import os
import signal
from collections import Counter

import pytest
from hypothesis import HealthCheck, settings

from tests.support.paths import SHARED

# Each of these modules owns the fixtures for one real server or one shared archive.
pytest_plugins = [
    f"tests.support.{name}"
    for name in ("archives", "browser", "elasticsearch", "postgresql", "readers")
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


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip(f"the specifications and real deliveries are not at {SHARED}")
    return SHARED


def pytest_collection_modifyitems(items):
    """The longest files first, or one worker would still be on them when the others have done."""
    slow = ("test_faults", "test_tutorial", "test_installation", "test_editor_in_browser")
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
