"""The real `lumispell page` process, and two ways to visit it: plain HTTP and Chromium."""

import http.client
import json
import re
import shutil
import signal
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

from lumispell.storage.config import LightSettings
from lumispell.storage.people import Draft, Store
from lumispell.storage.transcript import TranscriptEntry
from tests.support.commands import LUMISPELL
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import Daemon, Viewer
from tests.support.patient import calibration_for

MARKUP = '<img src=x onerror="document.title=1"><b>&amp;</b></textarea>'
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
# With a further name the page takes itself to be on a network, though it stays on loopback.
ON_A_NETWORK = {"port": 0, "hostnames": ["speller.test"]}


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def fields(self):
        return json.loads(self.body)


class Site:
    def __init__(self, config, **options):
        self._words, self._options = [*LUMISPELL, "page", "--config", config], options

    def __enter__(self):
        self.process = subprocess.Popen(
            self._words, stderr=subprocess.PIPE, text=True, **self._options
        )
        first_line = self.process.stderr.readline()
        assert "http://" in first_line, first_line + self.process.stderr.read()
        self.url = first_line.split()[-1]
        self.address = urlsplit(self.url).hostname, urlsplit(self.url).port
        return self

    def __exit__(self, *_):
        self.process.terminate()
        complaints = self.process.communicate(timeout=30)[1]
        assert (self.process.returncode, complaints) == (0, "")

    def get(self, path, **headers):
        return self._exchange("GET", path, None, headers)

    def post(self, path, fields, **headers):
        """As the page itself would, unless a header is given. None leaves a header out."""
        usual = {"Origin": self.url, "Content_Type": "application/json"}
        body = fields if isinstance(fields, bytes) else json.dumps(fields).encode()
        return self._exchange("POST", path, body, usual | headers)

    def command(self, name, value=None, **headers):
        return self.post("/api/command", {"command": name, "value": value}, **headers)

    def _exchange(self, method, path, body, headers):
        sent = {name.replace("_", "-"): value for name, value in headers.items() if value}
        connection = http.client.HTTPConnection(*self.address, timeout=60)
        try:
            connection.request(method, path, body, sent)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()


class Bedside:
    """A calibrated person in mid-message, an emulated Cyton, the speller and the page."""

    def __init__(self, folder, stack, said=()):
        store = Store(folder / "data")
        store.person.calibration.set(calibration_for(LightSettings(), seed=1))
        store.person.draft.set(Draft("i would like "))
        for text in said:
            store.person.transcript.add(
                TranscriptEntry("2026-03-01T09:05:00+01:00", "phrase", text)
            )
        store.save()
        self.daemon = Daemon(folder, page={"port": 0}, bedside={"rest_after_seconds": 3600})
        self.viewer = stack.enter_context(Viewer(self.daemon))
        self.loose_electrode = None
        stack.enter_context(EmulatedCyton(self._eeg, folder / "cyton"))
        stack.enter_context(self.daemon).ask("acknowledge-warning")
        self.site = stack.enter_context(Site(self.daemon.config))

    def _eeg(self, count):
        eeg = self.viewer.eeg(count)
        if self.loose_electrode is not None:
            eeg[self.loose_electrode] = 187_500
        return eeg

    @contextmanager
    def frozen(self):
        self.daemon.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.daemon.process.send_signal(signal.SIGCONT)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def heading(page, name):
    return page.get_by_role("heading", name=name, exact=True)


def code_on_show(daemon):
    prompt = daemon.wait_for(lambda status: "Pairing code" in status["prompt"])["prompt"]
    return re.sub(r"\D", "", prompt)


@contextmanager
def chromium():
    """The system's own. Every name under `.test` is this machine, and no other name resolves."""
    rules = "MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=[f"--host-resolver-rules={rules}", "--no-proxy-server", "--disable-gpu"],
        )
        yield browser
        browser.close()
