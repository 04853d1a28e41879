import json
import socket

import pytest

from lumispell.appliance.own_address import is_own_name, reachable_name

ROUTES = [
    {"dst": "172.17.0.0/16", "dev": "docker0", "prefsrc": "172.17.0.1", "flags": []},
    {"dst": "default", "dev": "wlan0", "flags": []},
    {"dst": "192.0.2.0/24", "dev": "wlan0", "prefsrc": "192.0.2.7", "flags": []},
]


@pytest.fixture(autouse=True)
def named_like_every_pi(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "raspberrypi")


@pytest.mark.parametrize(
    ("avahi", "name"), [('s "raspberrypi-2.local"', "raspberrypi-2.local"), ("", "192.0.2.7")]
)
def test_the_name_is_the_one_that_avahi_holds_or_else_the_address(
    avahi, name, tmp_path, monkeypatch
):
    for program, output in (("busctl", avahi), ("ip", json.dumps(ROUTES))):
        (tmp_path / program).write_text(f"#!/bin/sh\necho '{output}'\n")
        (tmp_path / program).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert reachable_name() == name


def test_avahis_second_choice_is_ours_and_no_name_that_a_stranger_could_register():
    assert all(map(is_own_name, ("raspberrypi", "raspberrypi.local", "raspberrypi-2.local")))
    assert not any(map(is_own_name, ("raspberrypi.example", "raspberrypi-2.local.example", "pi")))
