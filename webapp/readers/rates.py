"""How often a thing may be done: the `limits` library, counting in the readers' database."""

import hmac
import ipaddress
import math
import time

from flask import current_app, request
from limits import RateLimitItem
from limits.storage import Storage
from limits.strategies import FixedWindowRateLimiter
from werkzeug.exceptions import TooManyRequests

from indexer.archive import Message, UnavailableError
from webapp.context import current_archive


class _DatabaseStorage(Storage):
    STORAGE_SCHEME = None
    base_exceptions = UnavailableError

    def incr(self, key: str, expiry: int, amount: int = 1) -> int:
        return current_archive().accounts.rate_counts.add(_disguised(key), expiry, amount)

    def get(self, key: str) -> int:
        return current_archive().accounts.rate_counts.window(_disguised(key))[0]

    def get_expiry(self, key: str) -> float:
        return current_archive().accounts.rate_counts.window(_disguised(key))[1]

    def clear(self, key: str) -> None:
        current_archive().accounts.rate_counts.clear(_disguised(key))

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


def client_network() -> str:
    """One IPv6 customer has a whole /64."""
    try:
        address = ipaddress.IPv6Address(request.remote_addr)
    except ValueError:
        return request.remote_addr or ""
    return str(address.ipv4_mapped or int(address) >> 64)


def _disguised(key: str) -> str:
    """Keys hold readers' network addresses, and whatever they typed as a name."""
    secret = current_app.config["SECRET_KEY"]
    return hmac.digest(secret, b"rate " + key.encode(errors="replace"), "sha256").hex()
