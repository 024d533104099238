"""A loopback web server that can misbehave, for the stand-ins of GIRO, NICT and BoM to build on."""

import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

_BODIES = {"empty": "", "html": "<!DOCTYPE html>\n<html><body>Please log in</body></html>"}


class Handler(BaseHTTPRequestHandler):
    def content(self, path, query):
        """Return the proper reply, or None for a 404."""
        raise NotImplementedError

    def trouble(self, query):
        server = self.server
        lasting = next((trouble for part, trouble in server.always.items() if part in self.path), None)
        return server.troubles.pop(0) if server.troubles else lasting

    def do_GET(self):
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        self.server.requests.append(query | {"path": url.path, "at_s": time.monotonic()})
        trouble = self.trouble(query)
        if isinstance(trouble, threading.Event):
            trouble.wait(25)
        if trouble in ("stall", "hang"):
            self.server.closing.wait(1 if trouble == "stall" else 60)
        if trouble in ("refuse", "hang"):
            return
        is_body = isinstance(trouble, str | bytes) and trouble not in ("stall", "cut")
        body = _BODIES.get(trouble, trouble) if is_body else self.content(url.path, query)
        status = trouble if isinstance(trouble, int) else 404 if body is None else 200
        body = body.encode("latin-1") if isinstance(body, str) else body or b""
        with suppress(OSError):
            self.send_response(status)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2] if trouble == "cut" else body)

    def log_message(self, *_):
        pass


@contextmanager
def stand_in(handler):
    """Yield a server with `url`, the `requests` that it got, and `troubles` to give in place of its next replies.

    A trouble is an HTTP status; "refuse", "hang", "stall", "empty", "cut" or "html"; other text or bytes, to send; or
    an Event, which holds the reply back until it is set. `always` maps a part of an address to a lasting trouble.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.requests, server.troubles, server.always, server.closing = [], [], {}, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
