"""A carer's whole first day, in Chromium at the size of a phone, with no shell.

The test itself only reads the speller's screen, and tells the simulated person what to want.
"""

import re
import sys
from contextlib import ExitStack, contextmanager

import pytest
from playwright.sync_api import expect

from tests.support.alert_service import AlertService
from tests.support.data import ROOT
from tests.support.live import Daemon
from tests.support.pages import ON_A_NETWORK, Site, button, code_on_show, heading

HURRIED = [sys.executable, "-m", "tests.support.hurried_daemon"]
PHRASES = "Thank you\n# Breathing\n! I cannot breathe"


def go(phone, *names):
    first, *others = names
    phone.get_by_role("navigation").get_by_role("link", name=first).tap()
    for name in others:
        phone.get_by_role("link", name=name, exact=True).tap()


@contextmanager
def wanting(daemon, *labels):
    (daemon.folder / "wanted").write_text("\n".join(labels))
    yield
    (daemon.folder / "wanted").write_text("")


@contextmanager
def saved(phone):
    with phone.expect_response(
        lambda reply: reply.request.method == "POST" and "settings" in reply.url
    ) as reply:
        yield
    assert reply.value.ok


def pair(phone, daemon, site, name):
    url = f"http://{name}:{site.address[1]}"
    phone.goto(url)
    expect(heading(phone, "Pair this device")).to_be_visible()
    expect(phone.get_by_role("navigation")).to_be_hidden()
    phone.get_by_label("Code", exact=True).fill("1")
    button(phone, "Pair").tap()
    expect(phone.locator("#toast")).to_contain_text("That did not work")
    # A hurried clock soon takes a code off show, so this one is asked for anew.
    with phone.expect_response("**/api/code"):
        button(phone, "Show a code on the speller").tap()
    phone.goto(f"{url}/#pair={code_on_show(daemon)}")
    expect(phone.get_by_label("Code", exact=True)).to_have_value(re.compile(r"\d{8}"))
    button(phone, "Pair").tap()
    expect(heading(phone, "Read this first")).to_be_visible()


def choose_a_way_in(phone):
    phone.get_by_role("link", name="Choose a way in").tap()
    phone.get_by_label("No, or we do not know").check()
    phone.get_by_label("No", exact=True).check()
    expect(phone.locator("#way-electrodes .electrode")).to_contain_text(["C3", "C4"])
    phone.get_by_label("Yes", exact=True).check()
    phone.get_by_label("Yes, for a few seconds").check()
    expect(phone.locator("#way-electrodes .electrode")).to_contain_text(["O1", "Oz", "O2"])
    button(phone, "Use this way in").tap()


def calibrate(phone):
    expect(phone.locator("#warning")).to_contain_text("seizure")
    button(phone, "I have read this and understand").tap()
    expect(phone.get_by_text("All 8 electrodes are good.")).to_be_visible()
    button(phone, "Next").tap()
    button(phone, "Start calibration").tap()
    expect(phone.get_by_role("progressbar", name="Calibration")).to_be_visible()
    expect(heading(phone, "Calibration worked")).to_be_visible()
    expect(phone.locator("#verdict")).to_contain_text("looks were recognised")
    phone.get_by_role("link", name="Finish", exact=True).tap()
    expect(phone.locator("#state")).to_have_text(re.compile("In the menu|Resting"))


def suit_the_person(phone):
    go(phone, "Settings", "Profiles and backups")
    phone.once("dialog", lambda asked: asked.accept("Zoë"))
    button(phone, "Rename: default").tap()
    expect(heading(phone, "Zoë · In use")).to_be_visible()
    go(phone, "Settings")
    pace = phone.get_by_role("textbox", name="Pace")
    pace.fill("99")
    pace.blur()
    expect(phone.get_by_text("Not saved. This setting is 99")).to_be_visible()
    with saved(phone):
        pace.fill("1,5")
        pace.blur()
    with saved(phone):
        phone.get_by_role("slider", name="Volume").fill("50")
    with saved(phone):
        phone.get_by_role("combobox", name="Layout").select_option(label="In a column")


def write_phrases(phone):
    go(phone, "Phrases")
    field = phone.get_by_label("Quick phrases")
    expect(field).to_have_value(re.compile("I am in pain"))
    field.fill(f"{PHRASES}\n\n!")
    button(phone, "Save phrases").tap()
    expect(phone.get_by_text("Not saved. Line 5:")).to_be_visible()
    field.fill(f"{PHRASES}\nSuction 🫁")
    button(phone, "Save phrases").tap()
    expect(phone.get_by_text("Line 4: the screen cannot show 🫁")).to_be_visible()


def set_up_alerts(phone, service):
    go(phone, "Settings", "Alerts to a sleeping phone")
    expect(phone.get_by_text("No alert leaves the speller.")).to_be_visible()
    phone.get_by_label("Send alerts through").select_option("ntfy")
    phone.get_by_label("Address", exact=True).fill(f"{service.url}/bed")
    button(phone, "Save and send a test").tap()
    expect(phone.get_by_text("The service took the test.")).to_be_visible()
    assert "test" in service.next()[2]["message"]


def ask_a_question(phone, daemon):
    go(phone, "Now")
    phone.get_by_text("Ask a question").tap()
    phone.get_by_label("Your question").fill("What would you like?")
    phone.get_by_label("Answers to choose from").fill("Tea\nCoffee")
    button(phone, "Ask").tap()
    expect(heading(phone, "Waiting for an answer")).to_be_visible()
    with wanting(daemon, "Coffee", "Carry on"):
        expect(phone.locator("#latest li").first).to_contain_text("What would you like?Coffee")
    expect(heading(phone, "Waiting for an answer")).to_be_hidden()


def answer_an_urgent_phrase(phone, daemon, service):
    service.refusals = [503]
    call = phone.get_by_role("alert").filter(has_text="Calling for help")
    with wanting(daemon, "Breathing", "I cannot breathe"):
        expect(call).to_contain_text("I cannot breathe")
    assert service.next()[2]["message"] == "The person is calling for help."
    assert not service.refusals
    button(phone, "I am coming").tap()
    expect(call).to_be_hidden()


def set_quiet_hours_and_back_up(phone, folder):
    go(phone, "Settings")
    with saved(phone):
        phone.get_by_role("checkbox", name="Quiet hours").check()
    go(phone, "Settings", "Profiles and backups")
    with phone.expect_download() as download:
        button(phone, "Back up: Zoë").tap()
    backup = folder / download.value.suggested_filename
    download.value.save_as(backup)
    assert re.fullmatch(r"Zoë-[\d-]+\.lumispell", backup.name)
    return backup


def check_the_spare_kit(phone):
    go(phone, "Settings", "The kit and its checks")
    expect(phone.locator("#findings li").first).to_contain_text("Headset: not working")
    with saved(phone):
        phone.get_by_role("combobox", name="Kind of headset").select_option("cyton-daisy")
    go(phone, "Settings", "Set-up")


def restore(phone, backup):
    phone.get_by_role("link", name="Restore a backup").tap()
    cut_short = {"name": "a", "mimeType": "text/plain", "buffer": backup.read_bytes()[:-99]}
    phone.get_by_label("Choose the backup file").set_input_files(cut_short)
    expect(phone.get_by_text("Nothing was changed. That file is damaged")).to_be_visible()
    phone.get_by_label("Choose the backup file").set_input_files(backup)
    expect(heading(phone, "Zoë · In use")).to_be_visible()
    phone.once("dialog", lambda asked: asked.accept())
    button(phone, "Delete: default").tap()
    expect(heading(phone, "default")).to_be_hidden()


def find_everything_as_it_was(phone):
    go(phone, "Messages")
    expect(phone.locator("#transcript")).to_contain_text("What would you like?Coffee")
    go(phone, "Phrases")
    expect(phone.get_by_label("Quick phrases")).to_have_value(f"{PHRASES}\nSuction 🫁")
    go(phone, "Settings")
    expect(phone.get_by_role("textbox", name="Pace")).to_have_value("1.5")
    expect(phone.get_by_role("slider", name="Volume")).to_have_value("50")
    expect(phone.get_by_role("combobox", name="Layout")).to_have_value("vertical")
    expect(phone.get_by_label("Until")).to_have_value("07:00")


@pytest.mark.slow
@pytest.mark.timeout(600)
def test_from_pairing_to_a_backup_that_is_restored_on_another_kit(phone, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    for folder in (first, second):
        folder.mkdir()
    with ExitStack() as stack:
        daemon = Daemon(first, page=ON_A_NETWORK).start(launcher=HURRIED, cwd=ROOT)
        site = stack.enter_context(Site(stack.enter_context(daemon).config))
        service = stack.enter_context(AlertService())
        pair(phone, daemon, site, "speller.test")
        choose_a_way_in(phone)
        calibrate(phone)
        suit_the_person(phone)
        write_phrases(phone)
        set_up_alerts(phone, service)
        ask_a_question(phone, daemon)
        answer_an_urgent_phrase(phone, daemon, service)
        backup = set_quiet_hours_and_back_up(phone, tmp_path)
    page = {"port": 0, "hostnames": ["spare.test"]}
    with Daemon(second, page=page) as daemon, Site(daemon.config) as site:
        pair(phone, daemon, site, "spare.test")
        check_the_spare_kit(phone)
        restore(phone, backup)
        find_everything_as_it_was(phone)
        status = daemon.ask("status")
        assert status["calibrated"] and status["devices"]["headset"]["board"] == "cyton-daisy"
        phone.get_by_role("combobox", name="Language", exact=True).select_option(label="Deutsch")
        expect(heading(phone, "Einstellungen")).to_be_visible()
        go(phone, "Einstellungen", "Handys und Tablets")
        button(phone, "Phone entfernen").tap()
        expect(phone.locator("#view-pair")).to_be_visible()
