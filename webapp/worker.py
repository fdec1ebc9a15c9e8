"""What each of the server's processes runs."""

import atexit
import gc
import logging
import multiprocessing
import os
import threading
from multiprocessing.connection import Connection
from pathlib import Path
from wsgiref.types import WSGIApplication

_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def load_application(directory: Path, loaded_pipe: Connection) -> WSGIApplication:
    _stop_only_with_the_server()
    logging.captureWarnings(True)
    # Imported here because the supervising process, which imports this module, serves nothing.
    from indexer.archive import Archive
    from webapp.app import create_server_app

    app = create_server_app(Archive.open(directory))
    # A search makes thousands of objects that die with it. Don't stop for them, or to look again
    # through all that was imported.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    loaded_pipe.send_bytes(b"")
    return app


def _stop_only_with_the_server() -> None:
    # Out of reach of Ctrl-C: a worker that gets that and the server's signal at once may hang.
    os.setsid()
    threading.Thread(target=_exit_when_orphaned, daemon=True).start()
    # A thread of Granian's that is still at work aborts the process if Python is torn down.
    atexit.register(os._exit, 0)


def _exit_when_orphaned() -> None:
    """A worker that outlived a killed server would hold its port."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
