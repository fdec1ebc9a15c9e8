from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SHARED = CHECKOUT.parent / "shared"
SAMPLE = CHECKOUT / "sample_data"


def source_files():
    packages = ("backnumber", "indexer", "webapp")
    return [path for package in packages for path in (CHECKOUT / package).rglob("*.py")]
