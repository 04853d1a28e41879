"""Every part at once, in real time. A busy machine makes these slower, so no step is timed."""

from itertools import groupby
from xml.etree import ElementTree

import pytest

from lumispell.lab.users.goal import Goal
from tests.support.commands import result_of
from tests.support.whole_kit import acknowledge_warning, spell, wait_at, whole_kit

pytestmark = pytest.mark.timeout(500)
MENU = {"spelling": {"speller": "menu"}}


def lights_on_the_card(folder, word):
    """A light that is chosen twice running is one look."""
    card = ElementTree.parse(result_of("card", "--output", folder / "card.svg")["output"])
    lights = {label.text: numbers.text.split() for _, label, numbers in card.findall("{*}g")}
    return [
        int(light) for light, _ in groupby(n for letter in word.upper() for n in lights[letter])
    ]


@pytest.mark.slow
def test_leds_alone_spell_a_word_as_the_card_says(tmp_path):
    with whole_kit(tmp_path, **MENU) as (daemon, viewer, box):
        acknowledge_warning(daemon, box)
        spell(daemon, viewer, "hi")
    looks = iter(viewer.looks)  # which also holds any corrections
    assert all(light in looks for light in lights_on_the_card(tmp_path, "hi")), viewer.looks


@pytest.mark.slow
def test_leds_beside_a_display_spell_a_word_that_outlasts_a_stop(tmp_path):
    with whole_kit(tmp_path, display={"enabled": True}) as (daemon, viewer, box):
        acknowledge_warning(daemon, box)
        spell(daemon, viewer, "hi")
        box.press("stop")
        stopped = box.now()
        assert daemon.wait_for(lambda status: status["stopped"])["text"].startswith("hi")
        daemon.ask("resume")
        daemon.wait_for(lambda status: "hold the OK button" in status["prompt"])
        box.sleep(0.5)
        assert box.last_lit() < stopped
        box.set_input("ok", True)
        assert daemon.wait_for(lambda _: box.is_on("sync"))["text"].startswith("hi")


@pytest.mark.slow
def test_a_call_by_gaze_rings_through_a_crash_until_ok_is_pressed(tmp_path):
    with whole_kit(tmp_path, **MENU) as (daemon, viewer, box):
        acknowledge_warning(daemon, box)
        daemon.ask("rest")
        daemon.wait_for(lambda status: status["state"] == "resting")
        assert not len(box.edges("relay")) + len(box.edges("buzzer"))
        viewer.wish = Goal(actions=("call",), confirm="Call for help")
        daemon.wait_for(lambda status: status["calling"] and box.is_on("relay"), seconds=240)
        viewer.wish = Goal()
        daemon.wait_for(lambda _: box.is_on("sync"))

        daemon.process.kill()
        daemon.process.wait()
        wait_at(box, lambda: box.last_lit() < box.now() - 1)
        assert box.is_on("relay")
        assert box.edges("buzzer")[-1] > box.now() - 1

        daemon.start().wait_for(lambda status: status["devices"]["leds"]["calling"])
        box.press("ok")
        daemon.wait_for(lambda status: not status["calling"] and not box.is_on("relay"))


@pytest.mark.slow
def test_select_wakes_it_and_ok_ends_a_stop_that_was_released_while_the_daemon_was_down(tmp_path):
    with whole_kit(tmp_path, **MENU) as (daemon, _, box):
        acknowledge_warning(daemon, box)
        daemon.ask("rest")
        daemon.wait_for(lambda status: status["state"] == "resting" and box.is_on("sync"))
        daemon.wait_for(lambda status: status["state"] == "spelling" or box.press("select"))

        box.press("stop")
        daemon.wait_for(lambda status: status["stopped"])
        daemon.stop()
        box.press("ok", 2.2)
        daemon.start().wait_for(lambda status: not status["problem"] and status["stopped"])
        box.set_input("ok", True)
        daemon.wait_for(lambda status: not status["stopped"] and box.is_on("sync"))
