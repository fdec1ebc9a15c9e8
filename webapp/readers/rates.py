"""Rate limits. They use the `limits` library, and keep their counts in the readers' database."""

import hmac
import math
import time

from flask import current_app
from limits import RateLimitItem
from limits.storage import Storage
from limits.strategies import FixedWindowRateLimiter
from werkzeug.exceptions import TooManyRequests

from indexer.archive import Message, UnavailableError
from webapp.context import current_archive


class _DatabaseStorage(Storage):
    """Storage for `limits` that all the server's processes share."""

    STORAGE_SCHEME = None
    base_exceptions = UnavailableError

    def incr(self, key: str, expiry: int, amount: int = 1) -> int:
        return current_archive().accounts.rate_counts.add(_hashed(key), expiry, amount)

    def get(self, key: str) -> int:
        hits, _expiry = current_archive().accounts.rate_counts.window(_hashed(key))
        return hits

    def get_expiry(self, key: str) -> float:
        _hits, expiry = current_archive().accounts.rate_counts.window(_hashed(key))
        return expiry

    def clear(self, key: str) -> None:
        current_archive().accounts.rate_counts.clear(_hashed(key))

    def check(self) -> bool:
        return self.get("") == 0

    def reset(self) -> None:
        raise NotImplementedError  # as the library's own Memcached storage does


limiter = FixedWindowRateLimiter(_DatabaseStorage())


def enforce(rate: RateLimitItem, *key: str) -> None:
    """Count this request, and refuse it with 429 if it is one too many."""
    if not limiter.hit(rate, *key):
        seconds = max(1, math.ceil(limiter.get_window_stats(rate, *key).reset_time - time.time()))
        message = Message(
            "There have been too many requests. Try again in %(minutes)s min.",
            minutes=math.ceil(seconds / 60),
        )
        raise TooManyRequests(message, retry_after=seconds)


def _hashed(key: str) -> str:
    """Return a keyed hash of a rate's key, which may hold a network address or a typed name."""
    secret = current_app.config["SECRET_KEY"]
    return hmac.digest(secret, b"rate " + key.encode(errors="replace"), "sha256").hex()
