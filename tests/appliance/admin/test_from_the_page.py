"""The page, the socket and the actions together. systemctl only notes what it is asked."""

import json
import socket
import threading
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect

from lumispell.appliance.admin import client
from lumispell.appliance.admin.actions import AdminActions
from lumispell.appliance.admin.directions import Directions
from lumispell.appliance.admin.identity import kit_identity
from lumispell.appliance.admin.socket_server import answer_requests, listen_at
from lumispell.appliance.admin.time_setting import zone_in_use
from lumispell.appliance.admin.wifi import Wifi, WifiMode, WifiState
from lumispell.appliance.control.protocol import address_of
from lumispell.appliance.page.server import PageServer
from lumispell.storage.config import read_config
from tests.support.live import Daemon
from tests.support.pages import ON_A_NETWORK, PHONE, chromium

pytestmark = pytest.mark.slow


@pytest.fixture
def system(paths, tmp_path, monkeypatch):
    # With a time server at work, this computer's clock is left alone.
    (paths.root / "run/systemd/timesync").mkdir(parents=True)
    (paths.root / "run/systemd/timesync/synchronized").touch()
    asked = tmp_path / "asked"
    (tmp_path / "systemctl").write_text(f'#!/bin/sh\necho "$@" >>{asked}\n')
    (tmp_path / "systemctl").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    monkeypatch.setattr(client, "PATHS", paths)
    identity, wifi = kit_identity(paths), Wifi(paths)
    wifi.state, wifi.network = WifiState(WifiMode.JOINED), "<b>Home</b>"
    with listen_at(paths) as listener:
        actions = AdminActions(paths, identity, wifi)
        threading.Thread(target=answer_requests, args=(listener, actions)).start()
        yield SimpleNamespace(identity=identity, asked=asked)
        listener.shutdown(socket.SHUT_RDWR)


def test_an_owner_pairs_by_the_card_and_looks_after_the_kit(system, paths, tmp_path):
    with ExitStack() as stack:
        daemon = stack.enter_context(Daemon(tmp_path, page=ON_A_NETWORK))
        server = stack.enter_context(PageServer(read_config(daemon.config)))
        threading.Thread(target=server.serve).start()
        stack.callback(server.shutdown)
        browser = stack.enter_context(chromium())
        page = browser.new_context(**PHONE, timezone_id="Asia/Tokyo").new_page()
        expect.set_options(timeout=30_000)
        page.goto(f"{server.url}/#settings")
        assert page.request.get(f"{server.url}/api/system").status == 401
        page.fill("#pair-code", "1" * 16)
        page.click("#pair-button")
        expect(page.locator("#toast")).to_contain_text("ask for a new one")
        page.fill("#pair-code", " ".join(system.identity.pairing_code))
        page.click("#pair-button")
        page.get_by_role("link", name="This computer").click()
        expect(page.locator("#wifi-state")).to_have_text("It is on the network <b>Home</b>.")
        page.click("#clock-form button")
        expect(page.locator("#clock-state")).to_contain_text("Asia/Tokyo")
        assert zone_in_use(paths) == "Asia/Tokyo"
        assert paths.time_was_set.exists()
        page.screenshot(path=tmp_path / "system.png", full_page=True)
        page.on("dialog", lambda dialog: dialog.accept())
        page.set_input_files("#release-file", __file__)
        page.click("#upgrade-form button")
        expect(page.locator("#toast")).to_contain_text("release_keys")
        page.click("#shut-down")
        expect(page.locator("#system-job")).to_contain_text("Shutting down")
        daemon.wait_for(lambda _: "poweroff" in system.asked.read_text())


_VALUES = st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.lists(st.none())


@settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(["time", "upload", "check-code", "reboot", ""]),
    st.dictionaries(st.sampled_from(["time", "zone", "size", "offset", "data", "code"]), _VALUES),
)
def test_an_odd_request_is_refused_and_does_nothing(system, paths, command, fields):
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(30)
        with address_of(paths.socket) as address:
            connection.connect(address)
        connection.sendall(json.dumps({"command": command, "value": fields}).encode() + b"\n")
        reply = json.loads(connection.makefile().readline())
    assert reply.get("error") or reply == {"ok": True, "right": False}
    assert not system.asked.exists()


def test_directions_lead_a_new_owner_in_and_keep_quiet_at_night(paths, tmp_path, monkeypatch):
    shown, identity = [], kit_identity(paths)

    def speller(_, command, value=None):
        shown.extend([value["text"]] if value else [])
        return {"language": "de"}

    monkeypatch.setattr("lumispell.appliance.admin.directions.request", speller)
    directions, alone = Directions(paths, identity), WifiState(WifiMode.HOTSPOT)
    for now in (20, 30, 90):
        directions.give(alone, now)
    assert len(shown) == 2
    assert "".join(filter(str.isdigit, shown[0].partition("Passwort")[2])) == identity.wifi_password
    for now in (100, 300):
        directions.give(WifiState(WifiMode.HOTSPOT, has_visitor=True), now)
    assert shown[2:] == ["Im Browser 10.42.0.1:8737 öffnen"]
    Directions(paths, identity).give(alone, 8 * 3600)
    assert len(shown) == 3
