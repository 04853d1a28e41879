import json
from contextlib import suppress
from itertools import islice

import pytest

from tests.support.control_fuzz import capped_daemon, fuzz
from tests.support.sockets import connect


@pytest.mark.slow
def test_every_request_is_answered_and_the_daemon_starts_again_on_what_it_stored(tmp_path):
    with capped_daemon(tmp_path) as daemon:
        assert 0 < sum(islice(fuzz(daemon), 1200)) < 1200
        profile = daemon.ask("status")["profile"]
        assert daemon.stop() == 0
        assert daemon.start().ask("status")["profile"] == profile
    assert "set aside" not in daemon.log.read_text()


def test_a_request_larger_than_its_memory_is_refused(tmp_path):
    with capped_daemon(tmp_path) as daemon, connect(daemon.socket, timeout=60) as client:
        with suppress(ConnectionError):
            for _ in range(1024):
                client.sendall(b"x" * (1 << 20))
        assert "256 kB" in json.loads(client.makefile().readline())["error"]
        assert daemon.ask("status")["state"]
