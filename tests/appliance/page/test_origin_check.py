from email.message import Message

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.appliance.page.http_messages import RefusedError
from lumispell.appliance.page.origin_check import OriginCheck
from lumispell.core.errors import InputError
from lumispell.storage.config import PageSettings

# From a range that is set aside for examples. Nothing here opens a connection.
OURS = "192.0.2.7"


@pytest.fixture(autouse=True)
def machine_name(monkeypatch):
    monkeypatch.setattr("socket.gethostname", lambda: "Bedside.home")


def admitted(listen, host, reached_at=OURS):
    headers = Message()
    headers["Host"] = host
    try:
        return bool(
            OriginCheck(PageSettings(listen)).admit("GET", "/api/status", headers, reached_at)
        )
    except RefusedError:
        return False


@pytest.mark.parametrize("listen", ["127.0.0.1", " LocalHost", "::1", "[::1]"])
def test_only_plain_loopback_goes_without_pairing(listen):
    assert not OriginCheck(PageSettings(listen)).needs_pairing
    assert OriginCheck(PageSettings(listen, hostnames=("speller.home",))).needs_pairing


@pytest.mark.parametrize("listen", ["0.0.0.0", "::", OURS])
def test_on_a_network_it_pairs_and_goes_by_its_own_names_alone(listen):
    assert OriginCheck(PageSettings(listen)).needs_pairing
    for host in (f"{OURS}:8737", "bedside.local:8737", "BEDSIDE-2.local.", "bedside", "[::1]:80"):
        assert admitted(listen, host), host
    assert admitted(listen, OURS, reached_at=f"::ffff:{OURS}")
    for host in ("192.0.2.8", "bedside.local.other.test", f"{OURS}.other.test", "", f"a@{OURS}"):
        assert not admitted(listen, host), host


def test_its_address_is_one_that_a_phone_can_use(monkeypatch):
    monkeypatch.setattr("lumispell.appliance.page.origin_check.reachable_name", lambda: "b-2.local")
    assert OriginCheck(PageSettings("0.0.0.0")).url(8737) == "http://b-2.local:8737"
    assert OriginCheck(PageSettings("::1")).url(80) == "http://[::1]:80"


@pytest.mark.parametrize(
    "settings", [PageSettings("lan"), PageSettings(hostnames=("http://speller.home",))]
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=r"'page\.(listen|hostnames)'"):
        OriginCheck(settings)


@given(st.text("localhost127.0:[]%@/ x\xe9", max_size=12))
def test_no_other_name_passes_for_having_ours_in_it(affix):
    assert not admitted("127.0.0.1", f"localhost{affix}.other.test")
    assert not admitted("127.0.0.1", f"other.test{affix}127.0.0.1")
