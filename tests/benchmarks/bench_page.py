"""The peak memory of the page's process, through its heaviest uses one after another."""

import base64
import json
import random
import socket
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from lumispell.appliance.control.protocol import LARGEST_BACKUP
from lumispell.appliance.page.connections import LONGEST_BODY
from lumispell.appliance.page.server import MOST_FROM_ONE_PEER
from lumispell.language.folders import language_for
from tests.support.alert_service import AlertService
from tests.support.live import Daemon
from tests.support.pages import ON_A_NETWORK, Site, code_on_show
from tests.support.processes import megabytes

SENTENCES = language_for("en").demo_sentences
MESSAGES = 100_000
PIECE = 90 << 10


def write_transcript(folder):
    chance, path = random.Random(0), folder / "data/people/default/transcript.jsonl"
    path.parent.mkdir(parents=True)
    entry = {"version": 1, "time": "2026-03-01T09:05:00+01:00", "kind": "message"}
    texts = (f"{chance.choice(SENTENCES)} {chance.randrange(10**6)}" for _ in range(MESSAGES))
    path.write_text("".join(json.dumps(entry | {"text": text}) + "\n" for text in texts))


def restore(site, content, cookie):
    for offset in range(0, len(content), PIECE):
        data = base64.b64encode(content[offset : offset + PIECE]).decode()
        piece = {"kind": "backup", "size": len(content), "offset": offset, "data": data}
        assert site.post("/api/upload", piece, Cookie=cookie).status == 200
    return site.post("/api/restore", {}, Cookie=cookie).status


def fill_every_connection(site):
    """Each sends all but the last byte of the longest body, from four addresses on loopback."""
    head = f"POST /api/code HTTP/1.1\r\nContent-Length: {LONGEST_BODY}\r\n\r\n".encode()
    with ExitStack() as stack:
        for number in range(4 * MOST_FROM_ONE_PEER):
            source = f"127.0.0.{2 + number % 4}", 0
            connection = stack.enter_context(socket.create_connection(site.address, 60, source))
            connection.sendall(head + bytes(LONGEST_BODY - 1))
        time.sleep(3)


def main():
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        write_transcript(folder)
        daemon = stack.enter_context(Daemon(folder, page=ON_A_NETWORK))
        site = stack.enter_context(Site(daemon.config))
        service = stack.enter_context(AlertService())

        def report(use):
            print(f"{megabytes(site.process.pid, 'VmHWM'):5.1f} MB  {use}", flush=True)

        paired = site.post("/api/pair", {"code": code_on_show(daemon)})
        cookie = paired.headers["Set-Cookie"].split(";")[0]
        for path in ("/", "/translations.js", "/api/status", "/api/settings") * 100:
            assert site.get(path, Cookie=cookie).status == 200
        report("paired, and 400 requests")
        # The handshake fails, since the server speaks no TLS, but the certificates are loaded.
        for url, status in ((service.url.replace("http", "https"), 502), (service.url, 200)):
            site.post("/api/webhook", {"service": "ntfy", "url": f"{url}/bed"}, Cookie=cookie)
            assert site.post("/api/webhook/test", {}, Cookie=cookie).status == status
        report("alerts over HTTPS and HTTP")
        assert site.get("/api/transcript.csv", Cookie=cookie).body.count(b"\n") == MESSAGES + 1
        report(f"an export of {MESSAGES:,} messages")
        assert restore(site, site.get("/api/backup", Cookie=cookie).body, cookie) == 200
        assert restore(site, bytes(LARGEST_BACKUP), cookie) == 400
        report("their backup and its restore, and an upload of the largest size")
        fill_every_connection(site)
        report("96 connections, each with the longest body")


if __name__ == "__main__":
    main()
