"""Every view and alarm of the page in Chromium, in front of a speller whose status is bent."""

import re
import shutil
import sys

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from lumispell.appliance.page.texts import page_texts
from lumispell.language.folders import LANGUAGES
from tests.support.data import ROOT
from tests.support.live import Daemon
from tests.support.pages import Site, button
from tests.support.views import GOOD, RAILED, StagedPage

pytestmark = pytest.mark.slow

TROUBLES = {"gaze_resting": True, "question": {"text": "Tea?"}, "quiet_hours": "22:00-07:00"}
ALARM = {"alarm": "electrodes", "cannot_call": "electrodes", "problem_source": "electrodes"}
HEAR = """const start = OscillatorNode.prototype.start;
window.heard = [];
OscillatorNode.prototype.start = function (at) {
  heard.push(this.frequency.value); start.call(this, at); };"""


@pytest.fixture(scope="module")
def speller(tmp_path_factory):
    folder = tmp_path_factory.mktemp("views")
    shutil.copytree(ROOT / "tests/fixtures/v1/data", folder / "data")
    with Daemon(folder, page={"port": 0}) as daemon, Site(daemon.config) as site:
        for command in ("acknowledge-call", "resume"):
            daemon.ask(command)
        yield daemon, site


@pytest.fixture
def page(phone, speller):
    phone.add_init_script(HEAR)
    staged = StagedPage(phone, *speller)
    yield staged
    phone.unroute_all(behavior="ignoreErrors")


def serious_findings(phone):
    if not phone.evaluate("'axe' in window"):
        phone.evaluate(Axe().axe_script)
    found = phone.evaluate("axe.run({resultTypes: ['violations']}).then(run => run.violations)")
    return [
        (finding["id"], [node["target"] for node in finding["nodes"]])
        for finding in found
        if finding["impact"] in ("serious", "critical")
    ]


def test_axe_finds_nothing_serious_on_any_view_or_alarm(page, phone):
    page.bend(**TROUBLES)
    for view in page.each_view():
        assert not serious_findings(phone), view
    phone.emulate_media(color_scheme="dark")
    for view, changes in (("electrodes", ALARM | {"quality": RAILED}), ("kit", {"calling": True})):
        page.open(view)
        page.bend(**changes)
        assert not serious_findings(phone), view
    page.fail(503)
    expect(phone.locator("#lost")).to_be_visible()
    assert not serious_findings(phone)
    page.fail(401)
    expect(phone.locator("#view-pair")).to_be_visible()
    assert not serious_findings(phone)
    phone.evaluate("document.querySelector('#ask-code').textContent = ''")
    assert serious_findings(phone), "the check cannot fail"


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_view_is_translated_and_fits_a_small_phone(page, phone, language):
    phone.set_viewport_size({"width": 320, "height": 568})
    page.bend(language=language, **TROUBLES)
    own, english = page_texts(language), page_texts("en")
    keys = english.keys() - {"messages", "language.name"}
    foreign = {english[key] for key in keys} - {own[key] for key in keys}
    for view in page.each_view():
        assert phone.evaluate("document.documentElement.scrollWidth") == 320, view
        assert phone.locator("nav").evaluate("nav => nav.scrollWidth") <= 320
        controls = "button, a, summary, select, label.check, input:not(.check *, .unseen)"
        sizes = phone.locator(f":is({controls}):visible").evaluate_all(
            "nodes => nodes.map(node => Math.min(node.offsetWidth, node.offsetHeight))"
        )
        assert min(sizes) >= 44, view
        lines = set(phone.locator("body").inner_text().splitlines())
        assert lines & foreign == set(), view
        assert not [line for line in lines if re.fullmatch(r"[a-z_]+(\.[\w-]+)+", line)], view


def test_the_speller_s_sentences_are_translated_clause_by_clause(page, phone):
    page.bend(language="de")
    for english, german in {
        "Calibration went well: 29 of 30 looks were recognised, and a choice takes about 1.9 "
        "seconds. It could be better: there is a flat signal from O1, Oz (check the leads).": (
            "Die Kalibrierung lief gut: 29 von 30 Blicken wurden erkannt, und eine Wahl dauert "
            "etwa 1.9 Sekunden. Es ginge besser: ein flaches Signal von O1, Oz (Kabel prüfen)."
        ),
        "line 3: it has 201 characters; shorten it to 200": (
            "Zeile 3: sie hat 201 Zeichen; kürzen Sie sie auf 200."
        ),
        "'voice.volume' is 7.0; it must be from 0.1 to 1": (
            "“Lautstärke” ist 7.0; erlaubt ist: von 0.1 bis 1."
        ),
        "Something new happened; try again": "Something new happened; versuchen Sie es erneut.",
    }.items():
        script = "text => import('/texts.js').then(texts => texts.sentence(text))"
        assert phone.evaluate(script, english) == german


def test_one_person_s_settings_are_not_left_on_show_while_the_next_one_s_load(page, phone):
    page.open("settings")
    phone.route("**/api/settings", lambda route: None)
    page.bend(profile="Bed 2")
    expect(phone.locator("#person-settings")).to_be_empty()


def test_the_alarm_sounds_unlike_a_call_or_a_message_and_can_be_answered(page, phone, speller):
    def sound_of(**changes):
        page.bend()
        phone.evaluate("heard.length = 0")
        page.bend(**changes)
        for _ in range(300):
            if heard := phone.evaluate("heard"):
                return heard
            phone.wait_for_timeout(100)
        raise AssertionError("silence")

    page.open("now")
    phone.get_by_role("link", name="Messages").tap()
    expect(phone.locator("#sound")).to_be_hidden()
    call, message, alarm = sound_of(calling=True), sound_of(confirmed=1), sound_of(**ALARM)
    assert max(alarm) < min(call) and not set(message) & set(call)
    assert alarm[:3] == sorted(alarm[:3], reverse=True)
    expect(phone).to_have_title("CANNOT CALL")

    # From here on the status is the speller's own, whose headset is not there.
    phone.unroute_all(behavior="ignoreErrors")
    daemon, banner = speller[0], phone.locator("#cannot-call")
    daemon.wait_for(lambda status: status["alarm"])
    expect(banner).to_contain_text(re.compile("headset|dongle"))
    button(phone, "I will check").tap()
    expect(banner).to_be_hidden()
    expect(phone.locator("#notes")).to_contain_text("The person cannot call.")
    phone.get_by_role("link", name="Electrodes").tap()
    button(phone, "The headset is off on purpose").tap()
    expect(phone.locator("#state")).to_have_text("Headset off")
    button(phone, "The headset is on again").tap()
    daemon.wait_for(lambda status: not status["headset_off"])


def test_nothing_reassures_over_railed_electrodes_and_a_resting_gaze_is_told(page, phone):
    verdict = {"passed": True, "text": "Calibration worked, but writing will be slow."}
    well = {"state": "resting", "calibrated": True, "verdict": verdict}
    page.bend(**well, gaze_resting=True)
    page.open("setup")
    reassuring = phone.get_by_text(re.compile("Resting|Calibration worked")).filter(visible=True)
    expect(reassuring).to_have_count(3)
    expect(phone.locator("#notes")).to_contain_text("gaze seems to rest on one light")
    for quality in (RAILED, RAILED[:1] + GOOD[1:]):
        page.bend(**well, quality=quality)
        expect(phone.locator("#state")).to_have_text("Check the electrodes")
        expect(reassuring).to_have_count(0)


def test_no_text_breaks_the_page(page, phone):
    """A fault in drawing would show as lost contact."""
    everything = "".join(map(chr, range(0, sys.maxunicode, 4099)))
    texts = [everything, "\u202eevil", "e" + "\u0301" * 300, "\ud800", "$& {cause} {", "W" * 200]
    page.open("now")
    for text in texts:
        shown = dict.fromkeys(("text", "prompt", "problem", "call_text", "profile"), text)
        more = {"question": {"text": text}, "advice": [text], "profiles": [text, "b"]}
        page.bend(**shown, **more, language="de", calling=True)
        expect(button(phone, "Ich komme")).to_be_in_viewport(ratio=1)
        assert phone.locator("#lost").is_hidden()
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        assert phone.locator("#top").bounding_box()["height"] < 500
