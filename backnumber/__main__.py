"""Starts the command. It imports next to nothing, so that Ctrl-C is in hand at once."""

import os
import signal


def run() -> None:
    # An interrupt within an import comes out as a traceback, or as another error altogether.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _stop)
    from backnumber.cli import main

    main(prog_name="backnumber", obj=_started)


def _stop(*_: object) -> None:
    os.write(2, b"\nInterrupted. Nothing was changed.\n")
    os._exit(1)


def _started() -> None:
    if signal.getsignal(signal.SIGINT) is _stop:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if __name__ == "__main__":
    run()
