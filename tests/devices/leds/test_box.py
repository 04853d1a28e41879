"""The driver against the emulated box, in simulated time."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.events import Tone
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Flash, Light, Scene, State
from lumispell.core.tick import Command, Edge, Onset, Switch
from lumispell.devices.leds import FLICKER_CEILING_SECONDS
from tests.support.kit import DARK, FLICKER, FREQUENCIES, connected_kit
from tests.support.simavr import LEDS, firmware_image

CALLING = Scene(State.SPELLING, calling=True)


def is_dark(kit):
    return kit.box.last_lit() < kit.box.now() - 0.2


def test_status_gives_what_was_measured(kit):
    assert kit.driver.status()["clock_error"] is None
    kit.run(6, FLICKER)
    status = json.loads(json.dumps(kit.driver.status()))
    assert status["frequencies"] == pytest.approx(FREQUENCIES, rel=1e-6)
    assert abs(status["clock_error"]) < 1e-4
    assert (status["firmware"], status["channels"], status["lost_frames"]) == ("2.0.0", 6, 0)
    assert len(kit.box.edges("sync")) == 1, "the trim must not restart the flicker"


def test_each_flash_is_shown_once_and_its_onset_is_reported_from_the_box(tmp_path):
    with connected_kit(tmp_path, clock_error=0.005) as kit:
        kit.run(6)
        for number in range(1000, 1012):
            scene = Scene(State.CALIBRATING, flash=Flash(number, (number % 2, 5), 0.1), cue=3)
            kit.turn(scene)
            kit.run(0.118, scene if number % 3 else replace(scene, flash=None))
        kit.run(0.2)
        rises, falls = kit.box.edges("led5").reshape(-1, 2).T
        onsets = kit.reported(Onset)
        assert [onset.number for onset in onsets] == list(range(1000, 1012))
        assert [onset.time for onset in onsets] == pytest.approx(rises, abs=1e-3)
        assert falls - rises == pytest.approx(0.1, abs=1e-3)
        assert [len(kit.box.edges(led)) for led in LEDS] == [12, 12, 0, 0, 0, 24]
        kit.run(1)
        assert kit.driver.period == 0.125


def test_a_cue_does_not_glow_in_a_long_gap_between_the_flashes_of_a_question(kit):
    asking = Scene(State.MENU, listening=7, cue=1)
    kit.turn(replace(asking, flash=Flash(1, (0,), 0.1)))
    kit.run(1.5, asking)
    assert not len(kit.box.edges("led1"))
    kit.run(0.3, replace(asking, listening=None))
    assert kit.box.is_on("led1")


def test_every_new_stimulus_is_a_rise_of_the_sync_line_and_dimming_is_not(kit):
    for light in (Light(10), Light(10, 0.5), Light(12)):
        kit.run(0.5, Scene(State.STUDY, lights=(light,)))
    kit.run(0.5)
    edges = kit.box.edges("sync")
    assert len(edges) == 4
    assert edges[2] - edges[1] > 2 / 125
    assert [(edge.line, edge.high) for edge in kit.reported(Edge)] == [
        ("sync", high) for high in (True, False, True, False)
    ]
    assert [edge.time for edge in kit.reported(Edge)] == pytest.approx(edges, abs=1e-3)


def test_photodiode_edges_are_timed_on_the_loops_clock(kit):
    moments = []
    for turn in range(20):
        kit.box.sleep(0.0137)
        kit.box.set_input("photodiode", turn % 2 == 0)
        moments.append(kit.box.now())
    kit.run(0.3)
    assert [edge.time for edge in kit.reported(Edge)] == pytest.approx(moments, abs=1e-3)
    assert [edge.high for edge in kit.reported(Edge)] == [True, False] * 10


def test_a_bouncing_tap_between_two_turns_is_one_press(kit):
    for seconds in (0.001, 0.002, 0.04, 0.001):
        kit.box.press("select", seconds)
        kit.box.sleep(0.002)
    kit.run(0.3)
    assert kit.reported(Switch) == [Switch(True), Switch(False)]


def test_a_switch_that_is_down_when_the_box_goes_comes_up(kit):
    kit.box.set_input("select", True)
    kit.run(0.3)
    kit.box.unplug()
    kit.run(0.3)
    assert kit.reported(Switch) == [Switch(True), Switch(False)]


def test_a_cue_and_a_choice_glow_steadily_with_no_sync(kit):
    kit.run(1, Scene(State.CALIBRATING, cue=1, chosen=4))
    assert [len(kit.box.edges(name)) for name in (*LEDS, "sync")] == [0, 1, 0, 0, 1, 0, 0]
    assert 0 < kit.box.brightness("led1") < kit.box.brightness("led4")


@pytest.mark.parametrize(
    ("scene", "problem"),
    [
        (replace(FLICKER, state=State.PAUSED, cue=0), ""),
        (replace(FLICKER, state=State.WARNING), ""),
        (replace(FLICKER, chosen=0, flash=Flash(1, (0,), 1)), "The headset is silent."),
        (
            Scene(
                State.SPELLING,
                question=Question((), np.ones(0), Arrangement.MATRIX),
                flash=Flash(1, (0, 20), 1),
                cue=2,
            ),
            "",
        ),
    ],
    ids=["paused", "warning", "problem", "matrix"],
)
def test_scenes_that_must_be_dark(kit, scene, problem):
    kit.run(0.5, FLICKER)
    kit.run(0.3, scene, problem=problem)
    assert is_dark(kit)
    assert not kit.driver.problem


@pytest.mark.parametrize(
    ("lights", "words"), [((Light(10),) * 7, "only 6 lights"), ((Light(75),), "1 to 60 Hz")]
)
def test_a_scene_that_the_box_cannot_show_is_a_problem(kit, lights, words):
    kit.turn(Scene(State.STUDY, lights=lights))
    kit.run(1)
    assert words in kit.driver.problem
    assert kit.box.last_lit() < 0
    kit.connect()


def test_where_the_display_flickers_the_box_only_calls_and_stops(kit):
    kit.driver.close()
    kit.restart_driver(lights=False)
    kit.connect()
    kit.run(0.5, replace(FLICKER, flash=Flash(1, (0, 20), 0.1), calling=True))
    assert not kit.driver.problem
    kit.hold("stop", 0.1, CALLING)
    assert (kit.box.last_lit(), kit.box.is_on("relay"), kit.commands) == (-np.inf, True, ["stop"])


def test_a_stall_that_lets_the_lease_lapse_is_a_brief_problem_and_is_logged(kit, caplog):
    kit.run(0.5, FLICKER)
    kit.box.sleep(1)
    kit.turn(FLICKER)
    assert "lights went out" in kit.driver.problem
    kit.run(1.25, FLICKER)
    assert kit.box.is_on("sync")
    assert caplog.messages == ["the LED box put its lights out; reason: lease"]


def test_a_stall_in_the_dark_is_no_problem(kit):
    kit.run(0.5, FLICKER)
    kit.turn()
    kit.box.sleep(3)
    kit.turn()
    assert not kit.driver.problem


def test_stop_and_its_release_become_commands(kit):
    kit.hold("stop", 0.1, FLICKER)
    assert kit.commands == ["stop"]
    assert "hold the OK button" in kit.driver.problem
    kit.run(0.5, FLICKER, commands=(Command("resume"),))
    assert is_dark(kit)
    kit.hold("ok", 2.2, FLICKER)
    assert kit.commands == ["stop", "resume"]
    assert not is_dark(kit)


@pytest.mark.parametrize(
    ("state", "commands"),
    [(State.WARNING, ["acknowledge-warning"]), (State.PAUSED, ["resume"]), (State.SPELLING, [])],
)
def test_holding_ok_acknowledges_the_warning_or_ends_a_pause(kit, state, commands):
    kit.hold("ok", 0.5, Scene(state))
    kit.hold("ok", 2.2, Scene(state))
    assert kit.commands == commands


def test_the_hold_that_releases_a_stop_does_not_acknowledge_the_warning(kit):
    kit.hold("stop", 0.1, Scene(State.WARNING))
    kit.hold("ok", 2.2, Scene(State.WARNING))
    assert kit.commands == ["stop", "resume"]


@pytest.mark.parametrize(("asked", "heard"), [(880, 880), (6000, 3000)])
def test_a_tone_sounds_on_the_buzzer(kit, asked, heard):
    kit.turn(events=[Tone(asked, 0.2)])
    kit.run(0.3)
    edges = kit.box.edges("buzzer")
    assert edges[-1] - edges[0] == pytest.approx(0.2, abs=0.003)
    assert len(edges) / 2 / 0.2 == pytest.approx(heard, rel=0.02)
    assert not kit.box.is_on("buzzer")


def test_a_call_rings_through_a_lost_lease_a_stop_and_a_problem(kit):
    kit.run(0.3, replace(FLICKER, calling=True))
    kit.box.sleep(1.5)
    kit.hold("stop", 0.1, CALLING)
    kit.run(1, CALLING, problem="The headset is silent.")
    assert len(kit.box.edges("relay")) == 1
    assert kit.box.edges("buzzer")[-1] > kit.box.now() - 0.6
    kit.run(0.3, DARK)
    assert not kit.box.is_on("relay")


def test_ok_on_the_box_acknowledges_a_call_and_the_next_call_rings(kit):
    kit.run(0.3, CALLING)
    kit.hold("ok", 0.1, CALLING)
    assert kit.commands == ["acknowledge-call"]
    assert len(kit.box.edges("relay")) == 2
    kit.run(0.3, DARK)
    kit.run(0.3, CALLING)
    assert kit.box.is_on("relay")


def test_a_call_outlives_the_daemon_until_it_is_acknowledged(kit):
    kit.run(0.3, replace(FLICKER, calling=True))
    kit.driver.close()
    kit.box.sleep(0.25)
    assert is_dark(kit)
    kit.restart_driver()
    kit.connect()
    kit.run(1)
    assert kit.box.is_on("relay")
    assert kit.driver.status()["calling"]
    kit.turn(commands=(Command("acknowledge-call"),))
    assert not kit.box.is_on("relay")


@pytest.mark.slow
def test_the_forced_rest_is_explained_and_ends_by_itself(tmp_path):
    """The ceiling is cut to 2 s in the image, to spare ten minutes of simulation."""
    image = firmware_image(f"SECONDS {FLICKER_CEILING_SECONDS}", "SECONDS 2")
    with connected_kit(tmp_path, image=image) as kit:
        kit.run(2.5, FLICKER)
        assert "short rest" in kit.driver.problem
        assert kit.driver.status()["last_shutdown"] == "flicker"
        kit.connect(FLICKER)
        kit.run(0.3, FLICKER)
        assert np.diff(kit.box.edges("sync"))[1] == pytest.approx(5.1, abs=0.2)
