"""Sends odd and damaged requests to the control socket of a real daemon."""

import json
import random
from contextlib import ExitStack, contextmanager

from tests.support.live import Daemon
from tests.support.processes import cap_memory
from tests.support.sockets import connect

_CLIENTS = 24
"""It takes one request a turn from each."""
_COMMANDS = (
    "status", "acknowledge-warning", "acknowledge-call", "pause", "resume", "stop", "rest", "wake",
    "calibrate", "brightness", "profile", "phrases", "names", "forget", "transcript", "study",
    "teach", "practice", "practice-stop", "practice-history",
    "pairing", "", "quit", "notice", "settings", "way-in", "phrasebook", "ask", "doctor",
    "rename-profile", "delete-profile", "backup", "restore",
)  # fmt: skip
_KEYS = (
    "protocol", "subject", "text", "code", "answers", "digits", "address", "name", "to", "transfer",
    "offset", "data", "voice.volume", "spelling.reading_seconds", "headset.channels",
    "lights.frequencies", "bedside.quiet_hours", "headset.board",
)  # fmt: skip
_VALUES = (
    None, True, 0, 1, -1, 0.5, 7, 1 << 39, 10**400, float("nan"), float("inf"), "", " ", "\0",
    "\ud800", "a\nb", ".", "..", "~", "İß", "x" * 39, "𠀀" * 40, "x" * 5000, "sleep", "=1", "Bed 2",
)  # fmt: skip


@contextmanager
def capped_daemon(folder):
    with Daemon(folder).start(preexec_fn=cap_memory, cwd=folder) as daemon:
        yield daemon


def fuzz(daemon):
    """Without end: whether each request was refused. Anything but one reply is raised."""
    chance = random.Random(0)
    with ExitStack() as stack:
        clients = [stack.enter_context(connect(daemon.socket, timeout=60)) for _ in range(_CLIENTS)]
        lines = [client.makefile("rwb") for client in clients]
        while True:
            sent = [_request(chance) for _ in lines]
            for line, request in zip(lines, sent, strict=True):
                line.write(request + b"\n")
                line.flush()
            for line in lines:
                reply = line.readline()
                assert reply, daemon.log.read_text()
                yield not json.loads(reply)["ok"]


def _request(chance):
    request = json.dumps({"command": chance.choice(_COMMANDS), "value": _value(chance)}).encode()
    if chance.random() < 0.15:
        at = chance.randrange(1, len(request))
        request = request[:at] + chance.randbytes(1).replace(b"\n", b"") + request[at + 1 :]
    return request


def _value(chance, depth=2):
    kind = chance.randrange(4) if depth else 0
    if kind == 2:
        return [_value(chance, depth - 1) for _ in range(chance.randrange(3))]
    if kind == 3:
        return {key: _value(chance, depth - 1) for key in chance.sample(_KEYS, 3)}
    return chance.choice(_VALUES)
