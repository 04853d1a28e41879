import json
import random
import socket
import stat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.appliance.control.protocol import LONGEST_REQUEST, address_of, parse_request
from lumispell.appliance.control.server import ControlServer
from lumispell.core.errors import InputError
from tests.support.sockets import connect


@pytest.fixture
def server(tmp_path):
    server = ControlServer(tmp_path / ("deep" * 30) / "control.sock")
    yield server
    server.close()


def turn(server, times=3):
    for _ in range(times):
        server.take_requests(0, lambda command: {"echo": command.value})
        server.send_replies(dict)


def ask(server, line):
    with connect(server.path) as client:
        client.sendall(line)
        turn(server)
        return json.loads(client.makefile().readline())


def test_only_the_owner_and_group_may_connect(server):
    assert stat.S_IMODE(server.path.stat().st_mode) == 0o660


def test_a_second_speller_is_refused_but_a_dead_ones_socket_is_taken(server, tmp_path):
    with pytest.raises(InputError, match="already running"):
        ControlServer(server.path)
    stale = server.path.with_name("stale.sock")
    with socket.socket(socket.AF_UNIX) as dead, address_of(stale) as address:
        dead.bind(address)
    successor = ControlServer(stale)
    assert ask(successor, b'{"command": "x", "value": 1}\n') == {"ok": True, "echo": 1}
    successor.close()


def test_a_file_in_the_sockets_place_is_left_alone(tmp_path):
    path = tmp_path / "notes.txt"
    path.write_text("mine")
    ControlServer(path).close()
    assert path.read_text() == "mine"


def test_requests_may_come_in_pieces_or_together(server):
    with connect(server.path) as client:
        for piece in (b'{"command": "x", "va', b'lue": 1}\r\n{"command": "x", "value": 2}'):
            client.sendall(piece)
            turn(server)
        client.shutdown(socket.SHUT_WR)
        turn(server)
        assert [json.loads(line)["echo"] for line in client.makefile()] == [1, 2]


def test_an_endless_line_is_refused(server):
    with connect(server.path) as client:
        for _ in range(LONGEST_REQUEST // 60_000 + 1):
            client.sendall(b"x" * 60_000)
            turn(server)
        assert "kB" in json.loads(client.makefile().readline())["error"]


def test_garbage_and_idle_clients_do_not_shut_out_a_follower_or_the_next_request(server):
    follower = connect(server.path)
    follower.sendall(b'{"command": "follow"}\n')
    turn(server)
    noise, idle = random.Random(0), []
    for _ in range(100):
        idle.append(connect(server.path))
        idle[-1].sendall(noise.randbytes(noise.randrange(600)))
        turn(server, 1)
    server.broadcast({"text": "line\nbreak"})
    assert ask(server, b'{"command": "x", "value": "e"}\n')["echo"] == "e"
    lines = follower.makefile()
    assert [json.loads(lines.readline()) for _ in "12"] == [{"ok": True}, {"text": "line\nbreak"}]
    for client in (follower, *idle):
        client.close()


@given(st.binary(max_size=60) | st.from_regex(rb'\A\{"command": ?.{0,12}\}\Z'))
def test_any_line_is_parsed_or_refused(line):
    try:
        assert isinstance(parse_request(line).name, str)
    except InputError as refusal:
        assert "request" in str(refusal)


@pytest.mark.parametrize("line", [b"[" * 100_000, b'{"command": ' + b"9" * 9000 + b"}", b"\xff"])
def test_awkward_json_is_refused(line):
    with pytest.raises(InputError):
        parse_request(line)
