"""The page in Chromium at the size of a phone, in front of the running speller."""

import re
from dataclasses import asdict

import pytest
from playwright.sync_api import expect

from lumispell.appliance.control.screen_status import screen_status
from lumispell.core.symbols import MENU
from lumispell.lab.users.goal import Goal
from tests.support.live import write_config
from tests.support.pages import (
    MARKUP,
    PHONE,
    Site,
    button,
    heading,
)
from tests.support.scenes import lit, spelling

pytestmark = pytest.mark.slow

BAND_AT = """([x, y]) =>
  document.elementsFromPoint(x, y).find((node) => node.tagName === "polygon").classList[0]"""
FETCH = "([url, options]) => fetch(url, options).then(reply => reply.text(), () => 'refused')"


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(30):
        page.keyboard.press("Tab")
        if target.evaluate("node => node === document.activeElement"):
            return
    raise AssertionError(f"Tab never reaches {target}")


def test_a_call_made_by_gaze_sounds_on_any_view_until_it_is_answered(phone, bedside):
    phone.add_init_script(
        "const start = OscillatorNode.prototype.start;"
        "OscillatorNode.prototype.start = function (at) {"
        "  document.body.dataset.sounded = 'yes'; start.call(this, at); };"
    )
    phone.goto(bedside.site.url)
    expect(phone.locator("#text")).to_have_text(bedside.daemon.ask("status")["text"])
    phone.get_by_role("link", name="Messages").tap()
    bedside.viewer.wish = Goal(actions=("call",), confirm="Call for help")
    alarm = phone.get_by_role("alert").filter(has_text="Calling for help")
    # Looking away, and then two questions at a newcomer's pace, take over half a minute.
    expect(alarm).to_be_in_viewport(timeout=120_000)
    bedside.viewer.wish = Goal()
    expect(phone).to_have_title("CALLING FOR HELP")
    expect(phone.locator("body")).to_have_attribute("data-sounded", "yes")
    expect(phone.locator("#transcript li").first).to_contain_text("Call for help")
    expect(phone.locator("#announcement")).to_have_text("New message: Call for help")

    phone.keyboard.press("Enter")
    phone.keyboard.press("Tab")
    expect(button(phone, "I am coming")).to_be_focused()
    assert bedside.daemon.ask("status")["calling"]
    phone.keyboard.press("Enter")
    expect(alarm).to_be_hidden()
    assert not bedside.daemon.ask("status")["calling"]


def test_markup_stays_text_in_phrases_names_messages_and_the_export(phone, bedside):
    phone.goto(f"{bedside.site.url}/#words")
    expect(phone.get_by_label("Quick phrases")).to_have_value(re.compile("I am in pain"))
    for label, kind in (("Quick phrases", "phrases"), ("Names", "names")):
        phone.get_by_label(label, exact=True).fill(f"{MARKUP}\n\n  Zoë ")
        button(phone, f"Save {kind}").tap()
        expect(phone.locator("#toast")).to_have_text(f"The {kind} are saved.")
        assert bedside.daemon.ask(kind)[kind] == [MARKUP, "Zoë"]
    phone.reload()
    expect(phone.get_by_label("Quick phrases")).to_have_value(f"{MARKUP}\nZoë")
    phone.get_by_role("link", name="Messages").tap()
    expect(phone.locator("#transcript li span").last).to_have_text(MARKUP)
    assert phone.locator("img, b").count() == 0
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Save as text").tap()
    assert MARKUP in download.value.path().read_text("utf-8-sig")


def test_the_labels_view_follows_the_question_and_hides_it_when_contact_is_lost(phone, bedside):
    phone.set_viewport_size({"width": 960, "height": 600})
    phone.goto(f"{bedside.site.url}/#labels")
    labels = phone.locator("#targets li:not(.unused) .label > span")
    bedside.daemon.ask("rest")
    expect(labels).to_have_text(["Wake"])
    bedside.daemon.ask("wake")
    expect(labels).to_have_count(5)
    expect(phone.locator(".key").get_by_text("Q")).to_be_visible()
    alarm = phone.get_by_role("alert").filter(has_text="No contact")
    with bedside.frozen():
        expect(labels.first).to_be_hidden()
        expect(alarm).to_be_visible()
    expect(alarm).to_be_hidden()
    expect(labels.first).to_be_visible()


def show_scene(phone, bedside, scene, view, **more):
    """The page gets the running speller's status, with this scene in it."""
    status = bedside.daemon.ask("status") | {
        "options": [asdict(option) for option in scene.question.options],
        "text": scene.text,
        "prompt": scene.prompt,
        "guessed": scene.guessed,
        "screen": screen_status(scene),
    }
    phone.route("**/api/status*", lambda route: route.fulfill(json=status | more))
    phone.goto(f"{bedside.site.url}/#{view}")


@pytest.mark.parametrize("layout", ["horizontal", "vertical"])
def test_in_the_labels_view_a_band_joins_each_key_to_its_target(phone, bedside, layout):
    phone.set_viewport_size({"width": 960, "height": 600})
    show_scene(phone, bedside, spelling("f", "g", "o", MARKUP, MENU), "labels", layout=layout)
    expect(phone.locator("#targets .word .label")).to_have_text([MARKUP])
    expect(phone.locator("#labels-prompt")).to_contain_text("next letter")
    for letter, target in zip("AFGHOPZ", (0, 0, 1, 2, 2, 4, 4), strict=True):
        key = phone.locator(".key").get_by_text(letter, exact=True).bounding_box()
        middle = [key["x"] + key["width"] / 2, key["y"] + key["height"] / 2]
        band = phone.evaluate(BAND_AT, middle)
        expect(phone.locator("#targets li").nth(target)).to_have_class(band)
    assert phone.locator("img, b").count() == 0
    phone.unroute_all(behavior="ignoreErrors")


@pytest.mark.parametrize(("view", "node"), [("labels", "#labels-text"), ("now", "#text")])
def test_a_guess_is_set_apart_and_any_text_stays_text(phone, bedside, view, node):
    text = f"{MARKUP}\u202e❤️😀 could you"
    show_scene(phone, bedside, lit(MARKUP, "❤️", text=text, prompt=MARKUP, guessed=3), view)
    expect(phone.locator(node)).to_have_text(text)
    expect(phone.locator(f"{node} .guess")).to_have_text("you")
    expect(phone.locator(f"{node} .guess")).to_have_css("font-style", "italic")
    assert phone.locator("img, b").count() == 0
    phone.unroute_all(behavior="ignoreErrors")


def test_a_loose_electrode_is_marked_on_the_head_with_its_remedy(phone, bedside):
    phone.goto(bedside.site.url)
    phone.get_by_role("link", name="Electrodes").tap()
    bedside.loose_electrode = 0
    try:
        expect(phone.locator("#head .bad")).to_have_text(["O1"])
        expect(phone.locator("#electrode-faults")).to_contain_text("O1 is not touching the skin")
        loose, head = (phone.locator(part).bounding_box() for part in ("#head .bad", "#head"))
    finally:
        bedside.loose_electrode = None
    assert loose["x"] + loose["width"] < head["x"] + head["width"] / 2
    assert loose["y"] > head["y"] + 0.75 * head["height"]
    expect(phone.locator("#head .good")).to_have_count(8)


def test_a_carer_can_run_it_by_keyboard_alone(phone, bedside):
    def press(target, key="Enter"):
        tab_to(phone, target)
        phone.keyboard.press(key)

    daemon, state = bedside.daemon, phone.locator("#state")
    phone.goto(bedside.site.url)
    press(button(phone, "Pause"))
    expect(state).to_have_text("Paused")
    expect(button(phone, "Resume")).to_be_focused()
    press(button(phone, "Stop"), "Space")
    expect(state).to_have_text("Stopped")
    assert daemon.ask("status")["lights"] == []
    press(button(phone, "Resume"))
    daemon.wait_for(lambda status: status["lights"])

    press(phone.get_by_role("link", name="Settings"))
    expect(heading(phone, "Settings")).to_be_focused()
    press(phone.get_by_role("slider", name="Brightness"), "ArrowLeft")
    daemon.wait_for(lambda status: status["brightness"] == 0.55)
    press(phone.get_by_role("link", name="Profiles and backups"))
    tab_to(phone, phone.get_by_label("New profile"))
    phone.keyboard.type("Bed 2\n")
    expect(state).to_have_text("Not set up · Bed 2")
    expect(phone.locator("#latest")).to_have_text("Nothing has been said yet.")
    press(button(phone, "Use: default"))
    daemon.wait_for(lambda status: status["profile"] == "default")


def test_another_site_in_the_same_browser_can_neither_command_nor_read(browser, bedside, tmp_path):
    config = write_config(tmp_path, page={"port": 0, "hostnames": ["other.test"]})
    target = bedside.site.url
    with Site(config) as other, browser.new_context(**PHONE, bypass_csp=True) as context:
        page = context.new_page()
        page.goto(f"http://other.test:{other.address[1]}/icon.svg")
        for kind, mode in (("text/plain", "no-cors"), ("application/json", "cors")):
            options = {"method": "POST", "mode": mode, "headers": {"Content-Type": kind}}
            options["body"] = '{"command": "stop"}'
            with page.expect_event("requestfailed"):
                page.evaluate(FETCH, [f"{target}/api/command", options])
        assert page.evaluate(FETCH, [f"{target}/api/status", {}]) == "refused"
        assert page.goto(f"http://other.test:{bedside.site.address[1]}/api/status").status == 403
        page.goto(target)
        assert "brightness" in page.evaluate(FETCH, [f"{target}/api/status", {}])
    assert not bedside.daemon.ask("status")["stopped"]
