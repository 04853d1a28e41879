"""The cannot-call alarm on the buzzer and the relay, from the pins of the emulated box."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.scene import Scene, State
from lumispell.devices.alarm_notes import NOTES, ROUND_SECONDS
from tests.support.kit import DARK, connected_kit
from tests.support.simavr import firmware_image, first_firmware

pytestmark = pytest.mark.slow

ALARM = Scene(State.WAITING, cannot_call=True)
CALLING = Scene(State.SPELLING, calling=True)


def impatient_firmware():
    return firmware_image("BLOCKS(60000)", "BLOCKS(3000)")


def pitch_at(kit, moment):
    """In hertz, over a twentieth of a second."""
    return np.ptp(np.searchsorted(kit.box.edges("buzzer"), [moment, moment + 0.05])) / 0.1


def is_silent(kit, seconds, scene=None):
    before = len(kit.box.edges("buzzer"))
    kit.run(seconds, scene) if scene else kit.box.sleep(seconds)
    return len(kit.box.edges("buzzer")) == before


@pytest.mark.parametrize("old", [False, True], ids=["new firmware", "firmware 1"])
def test_three_falling_notes_repeat_until_the_alarm_ends(tmp_path, old):
    with connected_kit(tmp_path, image=first_firmware() if old else None) as kit:
        kit.run(5.25, ALARM, problem="The headset is off.")
        edges = kit.box.edges("buzzer")
        (again,) = edges[1:][np.diff(edges) > 1]
        assert again - edges[0] == pytest.approx(ROUND_SECONDS, abs=0.15)
        pitches = [pitch_at(kit, again + 0.1 + 0.26 * note) for note in range(4)]
        assert pitches == pytest.approx([*(note.frequency for note in NOTES), 0], rel=0.02)
        assert is_silent(kit, 4, DARK)
        assert not len(kit.box.edges("relay"))


@pytest.mark.parametrize("old", [False, True], ids=["new firmware", "firmware 1"])
def test_a_call_goes_before_the_alarm_and_ok_answers_one_at_a_time(tmp_path, old):
    with connected_kit(tmp_path, image=first_firmware() if old else None) as kit:
        both = replace(ALARM, calling=True)
        kit.run(1, both)
        first = kit.box.edges("buzzer")[0]
        assert [pitch_at(kit, first + at) for at in (0.1, 0.4)] == pytest.approx([1953] * 2, abs=20)
        kit.hold("ok", 0.1, both)
        assert kit.commands == ["acknowledge-call"]
        kit.hold("ok", 2.2 if old else 0.1, ALARM)
        assert kit.commands == ["acknowledge-call", "acknowledge-alarm"]


def test_ok_silences_this_alarm_and_not_the_next(kit):
    kit.run(0.25, ALARM)
    kit.hold("ok", 0.1, ALARM)
    assert is_silent(kit, 4.5, ALARM)
    kit.turn(DARK)
    assert not is_silent(kit, 0.25, ALARM)


def test_the_alarm_sounds_again_after_the_box_restarts(kit):
    kit.run(1, ALARM)
    kit.box.reset()
    assert not is_silent(kit, 1.25, ALARM)


@pytest.mark.parametrize(
    ("relay", "expected"),
    [("call", [0, 1, 0, 0, 0]), ("alarm", [0, 1, 1, 0, 0]), ("fail-safe", [1, 0, 0, 1, 0])],
)
def test_the_relay_when_well_calling_alarmed_mended_and_without_power(tmp_path, relay, expected):
    with connected_kit(tmp_path, relay=relay) as kit:
        states = []
        for scene in (DARK, CALLING, ALARM, DARK):
            kit.run(0.25, scene)
            states.append(kit.box.is_on("relay"))
        kit.box.unplug()
        kit.box.sleep(0.1)
        assert [*states, kit.box.is_on("relay")] == expected


@pytest.mark.parametrize(("relay", "signalling"), [("alarm", True), ("fail-safe", False)])
def test_a_dead_host_is_signalled_until_it_comes_back(tmp_path, relay, signalling):
    with connected_kit(tmp_path, relay=relay, image=impatient_firmware()) as kit:
        kit.run(0.25)
        assert is_silent(kit, 2.5)
        assert not is_silent(kit, 1)
        assert kit.box.is_on("relay") == signalling
        kit.run(0.5)
        assert kit.box.is_on("relay") != signalling
        assert not kit.driver.status()["alarm"]


def test_a_host_that_stays_dead_after_a_power_cut_is_signalled_until_ok(tmp_path):
    with connected_kit(tmp_path, relay="alarm", image=impatient_firmware()) as kit:
        kit.run(0.25)
        kit.box.unplug()
        kit.box.plug()
        assert not is_silent(kit, 3.5)
        assert kit.box.is_on("relay")
        kit.box.press("ok")
        kit.box.reset()
        assert is_silent(kit, 3.5)


@pytest.mark.parametrize("crashed", [False, True])
def test_only_a_speller_that_stops_on_purpose_leaves_the_box_quiet(tmp_path, crashed):
    with connected_kit(tmp_path, image=impatient_firmware()) as kit:
        kit.run(0.25)
        if crashed:
            with pytest.raises(ZeroDivisionError), closing(kit.driver):
                raise ZeroDivisionError
        else:
            kit.driver.close()
        assert is_silent(kit, 3.5) != crashed
