"""A server on loopback that takes alerts as ntfy and Home Assistant say that they do."""

import json
import queue
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer


class AlertService(HTTPServer):
    """`received` gets the path, the headers and the fields of each request that it accepts."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.received = queue.Queue()
        self.refusals = []
        """Statuses with which to answer the next requests."""

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def next(self):
        return self.received.get(timeout=90)


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        fields = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.path.startswith("/api/webhook/"):
            valid = "json" in self.headers["Content-Type"]
        else:
            valid = self.path.endswith("/") and "topic" in fields and 1 <= fields["priority"] <= 5
        status = self.server.refusals.pop(0) if self.server.refusals else 200 if valid else 400
        if status == 200:
            self.server.received.put((self.path, self.headers, fields))
        self.send_response(status)
        self.send_header("Location", f"{self.server.url}/api/webhook/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass
