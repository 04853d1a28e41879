"""The profiles and the rule for the kit's own network. Real radios are in tests/system."""

import configparser
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumispell.appliance.admin.network_profiles import WifiNetwork, new_identifier
from lumispell.appliance.admin.wifi import WifiMode, WifiState, wants_hotspot
from lumispell.core.errors import InputError


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text(min_size=1, max_size=8), st.text(" \\s[]=#;'\"$é-a", min_size=8, max_size=30))
def test_any_name_and_password_stay_text(tmp_path_factory, name, password):
    folder = tmp_path_factory.mktemp("profiles")
    WifiNetwork(name, password).save(folder, new_identifier())
    profile = configparser.ConfigParser(interpolation=None)
    profile.read(*folder.iterdir(), encoding="utf-8")
    assert bytes(map(int, profile["wifi"]["ssid"].split(";")[:-1])).decode() == name
    written = profile["wifi-security"]["psk"]
    assert re.sub(r"\\(.)", lambda found: {"s": " ", "\\": "\\"}[found[1]], written) == password


@pytest.mark.parametrize(
    ("name", "password"),
    [("", ""), ("é" * 17, ""), ("\ud800", ""), ("a", "short"), ("a", "12345678\n[ipv4]")],
)
def test_what_no_network_can_have_is_refused_without_being_quoted(name, password):
    with pytest.raises(InputError, match=r"^a Wi-Fi [\w' ]+; check it$"):
        WifiNetwork(name, password)


@pytest.mark.parametrize(
    ("state", "at_once", "later"),
    [
        (WifiState(WifiMode.ABSENT), False, False),
        (WifiState(WifiMode.JOINED, knows_others=True), False, False),
        (WifiState(WifiMode.SEARCHING), True, True),
        (WifiState(WifiMode.SEARCHING, knows_others=True), False, True),
        (WifiState(WifiMode.HOTSPOT), True, True),
        (WifiState(WifiMode.HOTSPOT, knows_others=True), True, False),
        (WifiState(WifiMode.HOTSPOT, knows_others=True, has_visitor=True), True, True),
    ],
)
def test_the_kits_own_network_never_keeps_it_from_a_known_one_for_good(state, at_once, later):
    assert (wants_hotspot(state, 0), wants_hotspot(state, 600)) == (at_once, later)
