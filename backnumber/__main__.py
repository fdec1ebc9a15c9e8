"""The command's entry point. It imports very little, so that Ctrl-C is handled from the start."""

import os
import signal


def run() -> None:
    """Run the command, exiting cleanly on a Ctrl-C that comes while its modules are imported."""
    # An interrupt within an import comes out as a traceback, or as another error altogether.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _exit_at_once)
    from backnumber.cli import main

    main(prog_name="backnumber", obj=_restore_interrupt_handler)


def _exit_at_once(*_: object) -> None:
    os.write(2, b"\nInterrupted. Nothing was changed.\n")
    os._exit(1)


def _restore_interrupt_handler() -> None:
    """Let Ctrl-C raise KeyboardInterrupt again. `main` calls this once the imports are done."""
    if signal.getsignal(signal.SIGINT) is _exit_at_once:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if __name__ == "__main__":
    run()
