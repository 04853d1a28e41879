"""The page's process and the speller's, over HTTP."""

import csv
import os
import random
import resource
import signal
import socket
import time
from contextlib import ExitStack, suppress
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from socketserver import TCPServer
from threading import Thread

import pytest

from lumispell.appliance.page.handler import LONGEST_BODY, LONGEST_HEAD, REQUEST_SECONDS, Handler
from lumispell.appliance.page.http_messages import RefusedError, Request
from lumispell.appliance.page.origin_check import OriginCheck
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.routes import Routes
from lumispell.appliance.page.server import MOST_FROM_ONE_PEER
from lumispell.storage.config import PageSettings
from lumispell.storage.people import Draft, Store
from lumispell.storage.stored_settings import StoredSettings
from lumispell.storage.transcript import TranscriptEntry
from tests.support.commands import refusal_of
from tests.support.live import Daemon, write_config
from tests.support.pages import ON_A_NETWORK, Site, code_on_show

MESSAGES = 2500
PRIVATE = ("status", "devices", "transcript.csv", "transcript.txt")


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    store = Store(folder / "data")
    store.person.transcript.add(TranscriptEntry("2026-03-01T09:05:00+01:00", "phrase", "=1+1"))
    store.save()
    transcript = store.folder / "transcript.jsonl"
    transcript.write_text(transcript.read_text() * MESSAGES)
    with Daemon(folder, page={"port": 0}) as daemon:
        yield daemon


@pytest.fixture(scope="module")
def site(daemon):
    """With its data capped, so that a limit that does not hold shows. Thread stacks count too."""
    with Site(daemon.config) as site:
        resource.prlimit(site.process.pid, resource.RLIMIT_DATA, (400 << 20,) * 2)
        yield site


def network_config(daemon, folder):
    return write_config(folder, page=ON_A_NETWORK, storage={"socket": str(daemon.socket)})


def raw(site, *pieces):
    """The status with which it answers, or None if it hangs up."""
    reply = b""
    with socket.create_connection(site.address, 60) as connection, suppress(ConnectionError):
        for piece in pieces:
            connection.sendall(piece)
        with suppress(OSError):
            connection.shutdown(socket.SHUT_WR)
        reply = connection.recv(100)
    return int(reply.split()[1]) if reply else None


def head(site, length):
    return (
        f"POST /api/command HTTP/1.1\r\nHost: {site.address[0]}:{site.address[1]}\r\n"
        f"Origin: {site.url}\r\nContent-Type: application/json\r\nContent-Length: {length}\r\n\r\n"
    ).encode()


def test_by_default_it_is_on_loopback_and_serves_nothing_but_its_own_files(site):
    assert site.address[0] == "127.0.0.1"
    page = site.get("/")
    assert b"Lumispell" in page.body
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    for path in ("/../routes.py", "/%2e%2e/routes.py", "/static/app.js", "/api/command"):
        assert site.get(path).status == 404


def test_commands_reach_the_speller_and_its_refusals_come_back(site, daemon):
    assert site.command("brightness", 0.25).status == 200
    assert (
        daemon.ask("status")["brightness"] == site.get("/api/status").fields["brightness"] == 0.25
    )
    refusal = site.command("brightness", 7)
    assert (refusal.status, "0.05 to 1" in refusal.fields["error"]) == (400, True)
    for withheld in ("study", "pairing", "follow"):
        assert "takes only" in site.command(withheld).fields["error"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Origin": None},
        {"Host": "other.test", "Origin": "http://other.test"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Content_Type": "text/plain"},
    ],
)
def test_a_command_from_another_site_is_refused(site, daemon, headers):
    assert site.command("stop", **headers).status in (403, 415)
    assert not daemon.ask("status")["stopped"]


@pytest.mark.parametrize("name", PRIVATE)
def test_another_site_can_read_nothing(site, name):
    assert site.get(f"/api/{name}").status == 200
    for headers in (
        {"Host": "x.test"},
        {"Origin": "http://x.test"},
        {"Sec_Fetch_Site": "same-site"},
    ):
        assert site.get(f"/api/{name}", **headers).status == 403


def test_the_export_holds_the_whole_transcript(site):
    rows = list(csv.reader(site.get("/api/transcript.csv").body.decode("utf-8-sig").splitlines()))
    assert rows[1:] == [["'=1+1", "phrase", "2026-03-01 09:05:00"]] * MESSAGES


def test_on_a_network_only_a_paired_device_gets_in_until_it_is_removed(daemon, tmp_path):
    config = network_config(daemon, tmp_path)
    with Site(config) as site:
        code = code_on_show(daemon)
        for cookie in (None, "lumispell=wrong"):
            assert {site.get(f"/api/{name}", Cookie=cookie).status for name in PRIVATE} == {401}
            assert site.command("stop", Cookie=cookie).status == 401
            assert site.post("/api/unpair", {}, Cookie=cookie).status == 401
        assert site.post("/api/pair", {"code": code[1:]}).status == 403
        cookie, *terms = site.post("/api/pair", {"code": code}).headers["Set-Cookie"].split("; ")
        assert {"HttpOnly", "SameSite=Strict"} <= set(terms)
        assert "Pairing" not in site.get("/api/status", Cookie=cookie).fields["prompt"]
    with Site(config) as site:
        (device,) = site.get("/api/devices", Cookie=cookie).fields["devices"]
        assert site.post("/api/unpair", {"id": device["id"]}, Cookie=cookie).status == 200
        assert site.get("/api/status", Cookie=cookie).status == 401
    assert code not in daemon.log.read_text()


def test_a_frozen_page_does_not_hold_the_speller_up(site, daemon):
    with socket.create_connection(site.address) as connection:
        connection.sendall(b"GET /api/transcript.csv HTTP/1.1\r\nHost: localhost\r\n\r\n")
        site.process.send_signal(signal.SIGSTOP)
        try:
            assert daemon.ask("brightness", 0.5)["brightness"] == 0.5
        finally:
            site.process.send_signal(signal.SIGCONT)


def test_the_page_s_process_never_loads_numpy(site):
    """That alone would take it past its 35 MB."""
    assert site.get("/api/settings").status == 200
    assert "numpy" not in Path(f"/proc/{site.process.pid}/maps").read_text()


def test_every_route_but_the_page_s_files_and_pairing_needs_a_paired_device(tmp_path):
    routes = Routes(tmp_path / "none.sock", PairedDevices(tmp_path), tmp_path)
    private = {key for key in routes.table if key[1].startswith("/api/")}
    private -= {("POST", "/api/code"), ("POST", "/api/pair")}
    assert ("GET", "/api/backup") in private
    for method, path in private:
        with pytest.raises(RefusedError, match="not paired"):
            routes.answer(Request(method, path, "http://speller.test", "wrong"))


def test_a_file_comes_in_pieces_in_order_and_within_its_limit(site):
    def piece(offset, size=6, data="YWJj"):
        fields = {"kind": "backup", "size": size, "offset": offset, "data": data}
        return site.post("/api/upload", fields).status

    assert [piece(0, 17 << 20), piece(3), piece(0, data="é"), piece("0")] == [413, 409, 400, 400]
    assert [piece(0), piece(4), site.post("/api/restore", {}).status] == [200, 409, 409]
    assert [piece(0), piece(3), piece(6)] == [200, 200, 409]
    assert "not a Lumispell backup" in site.post("/api/restore", {}).fields["error"]


@pytest.mark.slow
def test_a_private_draft_reaches_no_reply_of_the_page(tmp_path):
    store = Store(tmp_path / "data")
    store.person.draft.set(Draft("my secret"))
    store.person.settings.set(StoredSettings({"bedside.private_draft": True}))
    store.save()
    with Daemon(tmp_path) as daemon:
        assert daemon.ask("status")["text"] == "my secret"
        routes = Routes(daemon.socket, None)
        for method, path, fields in (
            ("GET", "/api/status", {}),
            ("POST", "/api/command", {"command": "wake"}),
            ("POST", "/api/question", {}),
        ):
            assert b"secret" not in routes.answer(Request(method, path, "", "", fields)).body
        labels = Request("GET", "/api/status", "", "", {"view": "labels"})
        assert b"secret" in routes.answer(labels).body, "this kit has no other screen"


def test_a_program_s_own_server_can_still_serve_the_routes(daemon):
    handler = partial(Handler, OriginCheck(PageSettings()), Routes(daemon.socket, None).answer)
    with TCPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.handle_request).start()
        connection = HTTPConnection(*server.server_address, timeout=60)
        connection.request("GET", "/api/transcript.txt")
        assert connection.getresponse().read().count(b"=1+1") == MESSAGES


def test_with_no_speller_it_says_so_and_a_taken_port_is_explained(site, tmp_path):
    with Site(write_config(tmp_path, page={"port": 0})) as alone:
        assert (alone.get("/").status, alone.get("/api/status").status) == (200, 503)
    taken = write_config(tmp_path, page={"port": site.address[1]})
    assert "page.port" in refusal_of("page", "--config", taken)


def test_requests_past_the_limits_are_refused_unread(site):
    endless = [b"x" * (1 << 16)] * 8000
    assert raw(site, head(site, LONGEST_BODY + 1)) == 413
    assert raw(site, head(site, 1 << 50), *endless) in (413, None)
    assert raw(site, b"GET /", *endless) is None
    assert (
        raw(site, b"GET / HTTP/1.1\r\nHost: localhost\r\nA: " + b"a" * LONGEST_HEAD + b"\r\n\r\n")
        is None
    )
    assert raw(site, b"GET / HTTP/1.1\r\n" + b"A: a\r\n" * 200 + b"\r\n") == 431
    assert {raw(site, head(site, length)) for length in ("-1", "1e3", "", "²")} == {411}
    assert raw(site, b"nonsense\r\n\r\n") == 400
    assert raw(site, b"DELETE / HTTP/1.1\r\n\r\n") == 501
    padded = b'{"command": "names"}'.ljust(LONGEST_BODY)
    assert raw(site, head(site, LONGEST_BODY), padded) == 200


def test_a_body_that_is_not_a_command_is_refused(site):
    nested = (
        b'{"command": "names", "value": %s}' % (b"[" * n + b"]" * n) for n in range(960, 1000)
    )
    for body in (b"", b"[]", b"\xff", b'{"command": 1}', b"[" * 100_000, b"9" * 100_000, *nested):
        assert site.post("/api/command", body).status == 400


@pytest.mark.slow
def test_idle_connections_are_limited_and_timed_out(daemon):
    with Site(daemon.config) as site, ExitStack() as stack:
        idle = [
            stack.enter_context(socket.create_connection(site.address, 60))
            for _ in range(MOST_FROM_ONE_PEER)
        ]
        assert raw(site, b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n") is None
        give_up = time.monotonic() + 5 * REQUEST_SECONDS
        with pytest.raises(ConnectionError):
            while time.monotonic() < give_up:
                idle[0].sendall(b"G")
                time.sleep(0.5)
        assert all(connection.recv(1) == b"" for connection in idle[1:])
        assert site.get("/").status == 200


@pytest.mark.slow
def test_mangled_requests_get_an_answer_or_a_hang_up_and_never_a_crash(site):
    """`Site` fails if the page has printed anything. Set FUZZ_ROUNDS for a longer run."""
    chance, body = random.Random(0), b'{"command": "names", "value": ["Zo\\u00eb", 1.5]}'
    valid = head(site, len(body)).replace(b"\r\n", b"\r\nCookie: lumispell=a\r\n", 1) + body
    scraps = [
        b"",
        b"\r\n",
        b"\n ",
        b"\0",
        b"\xff",
        b":",
        b"[",
        b'"',
        b"\\ud800",
        b"=?a?b?c?=",
        b"9",
    ]
    statuses = set()
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", 400))):
        request = bytearray(valid)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(request))
            request[at : at + chance.randint(0, 4)] = chance.choice(scraps) * chance.randint(1, 3)
        statuses.add(raw(site, request))
    assert (
        {400, 403, 404, 411, 415} <= statuses <= {None, 200, 400, 403, 404, 411, 413, 415, 501, 505}
    )
    assert site.get("/api/status").status == 200
