import json
import shutil
import stat

import pytest

from lumispell.appliance.page.alerts import Alerts
from lumispell.appliance.page.http_messages import RefusedError, Request
from lumispell.appliance.page.routes import Routes
from lumispell.appliance.page.webhook import Webhook, send_alert
from lumispell.core.errors import InputError
from tests.support.alert_service import AlertService
from tests.support.data import ROOT

WELL = {"calling": False, "alarm": ""}
CALLING = {"calling": True, "alarm": "", "call_text": "Ich bekomme keine Luft ❤"}
CAP_OFF = {"calling": False, "alarm": "electrodes"}


@pytest.fixture
def service():
    with AlertService() as service:
        yield service


class Night:
    """Shows `Alerts` a status each second, and notes when each alert was tried."""

    def __init__(self):
        self.now, self.tried, self.network = 0, [], True
        self.alerts = Alerts(self._send, lambda: self.now)

    def passes(self, seconds, status):
        self.tried = []
        start = self.now
        for self.now in range(start, start + seconds):
            self.alerts.follow(status)
        self.now += 1
        return [(time - start, event) for time, event in self.tried]

    def _send(self, event, words):
        self.tried.append((self.now, event))
        if not self.network:
            raise InputError("no network")


def page(folder):
    routes = Routes(folder / "no-speller.sock", None, folder)

    def ask(method, path="", **fields):
        return json.loads(
            routes.answer(Request(method, f"/api/webhook{path}", "", "", fields)).body
        )

    return ask


def test_a_call_goes_at_once_and_again_until_it_is_answered():
    night = Night()
    assert night.passes(600, WELL) == []
    assert night.passes(250, CALLING) == [(0, "call"), (120, "call"), (240, "call")]
    assert night.passes(600, WELL) == []
    assert night.passes(5, CAP_OFF) == [(0, "cannot-call")]
    assert night.passes(5, CAP_OFF | CALLING) == [(0, "call")]


def test_a_failure_is_told_and_tried_again_for_as_long_as_the_call_stands():
    night = Night()
    night.network = False
    assert [time for time, _ in night.passes(100, CALLING)] == [0, 2, 7, 22, 52, 82]
    assert night.alerts.fault == "no network"
    night.network = True
    assert night.passes(100, CALLING) == [(12, "call")]
    assert not night.alerts.fault


def test_a_speller_that_stays_silent_is_an_alarm_and_a_restart_is_not():
    night = Night()
    assert night.passes(20, None) + night.passes(1, WELL) + night.passes(20, None) == []
    assert night.passes(60, None) == [(10, "no-contact")]


def test_ntfy_gets_json_at_its_root_with_the_topic_and_none_of_the_words(service):
    send_alert(Webhook("ntfy", f"{service.url}/ntfy/bed-1/", "tk_abc"), "call", "I cannot breathe")
    path, headers, fields = service.next()
    assert (path, headers["Authorization"]) == ("/ntfy/", "Bearer tk_abc")
    assert (fields["topic"], fields["priority"]) == ("bed-1", 5)
    assert "breathe" not in json.dumps(fields)


def test_home_assistant_gets_the_event_and_the_words_if_they_are_asked_for(service):
    webhook = Webhook("home-assistant", f"{service.url}/api/webhook/a1", words=True, language="de")
    send_alert(webhook, "call", CALLING["call_text"])
    path, _, fields = service.next()
    assert (path, fields["event"]) == ("/api/webhook/a1", "call")
    assert fields["message"] == f"Die Person ruft um Hilfe. {CALLING['call_text']}"


@pytest.mark.parametrize(("status", "remedy"), [(403, "token"), (307, "address"), (500, "500")])
def test_a_refusal_or_a_redirection_is_a_failure(service, status, remedy):
    service.refusals = [status]
    with pytest.raises(InputError, match=remedy):
        send_alert(Webhook("ntfy", f"{service.url}/bed"), "test")
    assert service.received.empty()


@pytest.mark.parametrize(
    "url",
    ["", "127.0.0.1/a", "ftp://127.0.0.1/a", "http://127.0.0.1", "http://127.0.0.1:x/a",
     "http://a:b@127.0.0.1/a", "http://127.0.0.1/a b", "http://127.0.0.1/a\r\nB: c", "http://[/a"],
)  # fmt: skip
def test_an_address_that_cannot_work_is_refused_on_saving(tmp_path, url):
    ask = page(tmp_path)
    for name in ("ntfy", "home-assistant"):
        with pytest.raises(InputError, match="address"):
            ask("POST", service=name, url=url)
    assert ask("GET")["service"] == "off"


def test_it_is_off_until_set_is_kept_privately_and_never_gives_its_token_away(tmp_path, service):
    ask = page(tmp_path)
    with pytest.raises(InputError, match="off"):
        ask("POST", "/test")
    ask("POST", service="ntfy", url=f" {service.url}/bed ", token="tk_secret")
    assert stat.S_IMODE((tmp_path / "webhook.json").stat().st_mode) == 0o600
    ask = page(tmp_path)
    assert "tk_secret" not in str(ask("GET"))
    ask("POST", "/test")
    assert service.next()[1]["Authorization"] == "Bearer tk_secret"
    with AlertService() as other:
        assert not ask("POST", url=f"{other.url}/bed")["has_token"]
    with pytest.raises(RefusedError, match="cannot be reached"):
        ask("POST", "/test")


def test_the_first_version_of_its_file_opens(tmp_path):
    shutil.copy(ROOT / "tests/fixtures/v2/webhook.json", tmp_path)
    stored = page(tmp_path)("GET")
    assert (stored["service"], stored["has_token"], stored["language"]) == ("ntfy", True, "de")
