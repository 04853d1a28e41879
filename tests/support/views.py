"""The page in a browser, with the speller's status bent to show what is hard to bring about."""

import json

from playwright.sync_api import expect

from lumispell.storage.config import HeadsetSettings

GOOD = [{"channel": name, "good": True, "fault": ""} for name in HeadsetSettings().channels]
RAILED = [channel | {"good": False, "fault": "railed"} for channel in GOOD]
_WELL = {
    "state": "spelling", "problem": "", "prompt": "", "alarm": "", "cannot_call": "",
    "problem_source": "", "quality": GOOD,
}  # fmt: skip


class StagedPage:
    """Every other request than for the status reaches the real speller."""

    def __init__(self, phone, daemon, site):
        self._phone, self._url = phone, site.url
        self._status = daemon.ask("status") | _WELL
        self._status["devices"]["headset"]["problem"] = ""
        self._answer = 200, self._status
        phone.route("**/api/status*", self._fulfil)
        phone.goto(self._url)

    def bend(self, **changes):
        """Returns once the page has drawn it."""
        self._answer = 200, self._status | changes
        for _ in range(2):
            self._phone.wait_for_event("request", lambda request: "status" in request.url)

    def fail(self, status):
        self._answer = status, {"ok": False, "error": ""}

    def open(self, view):
        self._phone.goto(f"{self._url}/#{view}")
        section = self._phone.locator(f"#view-{view}")
        expect(section).to_be_visible()
        for loading in section.locator("#person-settings, #kit-settings, #findings, #way").all():
            expect(loading).not_to_be_empty()
        section.locator("details").evaluate_all("all => all.forEach(one => (one.open = true))")

    def each_view(self):
        """Opens each in turn, apart from pairing, and gives its name."""
        ids = self._phone.locator("main > section").evaluate_all("all => all.map(one => one.id)")
        for view in (name.removeprefix("view-") for name in ids if name != "view-pair"):
            self.open(view)
            yield view

    def _fulfil(self, route):
        status, fields = self._answer
        route.fulfill(status=status, body=json.dumps(fields), content_type="application/json")
