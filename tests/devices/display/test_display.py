from dataclasses import replace

import numpy as np
import pygame
import pytest

from lumispell.core.scene import Arrow, Flash, Light
from lumispell.core.tick import Onset
from lumispell.devices.display import painter, palette, screen_available, text_layout, window
from lumispell.devices.display.painter import paint
from lumispell.devices.display.software_output import SoftwareOutput
from tests.support.scenes import SCENES, lit
from tests.support.screens import DARK, Rig, places_of

FLICKER = lit(*"ABCDE")
MATRIX = replace(SCENES["matrix"], flash=None, cue=None, listening=1)


def lamp_greys(rig, scene, frames, late=lambda frame: 0.0):
    """The time of each frame, and the pixel value near the top of each lamp in it."""
    lamps = paint(pygame.Surface((480, 320)), scene, False, True).lamps
    points = [(lamp.place.centerx, lamp.place.top + 1) for lamp in lamps.values()]
    times, greys = [], []
    for frame in range(frames):
        times.append(rig.turn(scene, late(frame)))
        screen = rig.display.screenshot()
        greys.append([screen.get_at(point).r for point in points])
    return np.array(times), np.array(greys)


def strongest_frequencies(times, greys):
    light = (greys / 255) ** 2.2
    hertz = np.arange(4, 24, 0.02)
    spectra = np.exp(-2j * np.pi * np.outer(hertz, times)) @ (light - light.mean(axis=0))
    return hertz[np.abs(spectra).argmax(axis=0)]


def with_vsync(monkeypatch, hertz):
    """A screen that claims 60 Hz, and on which a flip waits for the real refresh."""
    rig = Rig()
    monkeypatch.setattr(SoftwareOutput, "vsync", True)
    monkeypatch.setattr(SoftwareOutput, "flip", lambda _: rig.wait_for_refresh(hertz))
    return rig


@pytest.mark.parametrize("refresh", [None, 50, 59.94, 72])
def test_the_pixels_flicker_at_the_frequencies_asked_for(monkeypatch, refresh):
    with with_vsync(monkeypatch, refresh) if refresh else Rig() as rig:
        found = strongest_frequencies(*lamp_greys(rig, FLICKER, 240))
        assert rig.display.status()["refresh"] == pytest.approx(refresh or 60, abs=0.02)
    assert found == pytest.approx([light.frequency for light in FLICKER.lights], abs=0.04)


def test_dropped_frames_do_not_slow_the_flicker(monkeypatch):
    with with_vsync(monkeypatch, 60) as rig:
        frames = lamp_greys(rig, FLICKER, 240, lambda frame: 0.02 * (frame % 12 == 0))
        assert rig.display.status()["late_frames"] == 20
    wanted = [light.frequency for light in FLICKER.lights]
    assert strongest_frequencies(*frames) == pytest.approx(wanted, abs=0.04)


def test_flicker_is_refused_while_the_clock_is_unsteady_and_comes_back_by_itself():
    with Rig() as rig:
        _, greys = lamp_greys(rig, FLICKER, 200, lambda frame: 0.04 * (frame % 3 == 0))
        assert "unsteady" in rig.display.problem
        assert (greys[100:] == palette.LAMP_OFF[0]).all()
        rig.show(DARK, 3)
        assert not rig.display.problem
        assert np.ptp(lamp_greys(rig, FLICKER, 20)[1], axis=0).min() > 150


def test_nothing_flickers_before_the_clock_has_been_measured():
    rig = Rig()
    _, greys = lamp_greys(rig, FLICKER, 20)
    rig.display.close()
    assert (greys == palette.LAMP_OFF[0]).all()
    assert "timing" in rig.display.problem


def test_a_frequency_that_the_frames_cannot_carry_is_refused_by_name():
    scene = replace(FLICKER, lights=(Light(10), Light(35)))
    with Rig() as rig:
        assert (lamp_greys(rig, scene, 10)[1] == palette.LAMP_OFF[0]).all()
        assert "35 Hz. Choose frequencies up to 28 Hz" in rig.display.problem
        rig.show(DARK, 21)
        assert rig.display.problem
        rig.display.try_again()
        assert np.ptp(lamp_greys(rig, FLICKER, 20)[1], axis=0).min() > 150


def test_a_slow_screen_gives_one_reason_then_idles_and_is_taken_back_if_it_speeds_up(monkeypatch):
    with with_vsync(monkeypatch, 5) as rig:
        rig.show(DARK, 8)
        rig.turn(FLICKER)
        rig.show(DARK, 25)
        frames, problems, end = rig.display.status()["frames"], set(), rig.now + 120
        while rig.now < end:
            rig.turn(DARK)
            problems.add(rig.display.problem)
        (problem,) = problems
        assert "only 5 frames a second" in problem
        assert "LED box" in problem
        assert rig.display.status()["frames"] - frames < 0.1 * 5 * 120
        monkeypatch.setattr(SoftwareOutput, "flip", lambda _: rig.wait_for_refresh(60))
        rig.show(DARK, 65)
        assert not rig.display.problem


@pytest.mark.parametrize("error", [pygame.error, ValueError])
def test_a_text_that_cannot_be_painted_keeps_its_question_and_stays_out_of_the_log(
    monkeypatch, caplog, error
):
    def fussy(character, size, colour):
        if character == "é":
            raise error(f"cannot draw {character}")
        return letter(character, size, colour)

    letter = text_layout._letter
    monkeypatch.setattr(text_layout, "_letter", fussy)
    with Rig() as rig:
        rig.show(lit("café", *"BCDE"), 0.1)
        assert not rig.display.problem
        assert len(places_of(palette.TEXT, rig.pixels())) > 500
    assert len(caplog.records) == 1
    assert "é" not in caplog.text


def test_a_scene_that_cannot_be_painted_at_all_is_dark_and_not_blamed_on_the_cable(monkeypatch):
    with Rig() as rig:
        with monkeypatch.context() as broken:
            broken.setattr(painter, "paint_cards", None)
            rig.turn(FLICKER)
            assert not rig.pixels().any()
            assert "could not be drawn" in rig.display.problem
            assert rig.display.status()["connected"]
        rig.show(FLICKER, 16)
        assert not rig.display.problem
        assert rig.pixels().any()


@pytest.mark.parametrize("language", ["de", "es"])
def test_none_of_its_own_words_is_english_in_another_language(monkeypatch, language):
    def note(line, *rest):
        words.update(line.lower().split())
        return render(line, *rest)

    def shown_in(language):
        words.clear()
        with Rig() as rig:
            for name in ("warning", "paused", "call", "cannot call", "held"):
                scene = SCENES[name]
                question = scene.question and lit("1", "2").question
                bare = replace(scene, text="", prompt="", badge="", said="1", question=question)
                rig.turn(replace(bare, language=language))
            rig.turn(replace(lit("1", "2"), lights=(Light(35),), language=language))
            rig.turn(replace(DARK, prompt=rig.display.problem, language=language))
        return {word for word in words if len(word) > 2 and word.isalpha()}

    words, render = set(), text_layout.render
    monkeypatch.setattr(text_layout, "render", note)
    english = shown_in("en")
    assert {"rest", "understand", "calling", "slow"} <= english
    assert english & shown_in(language) <= {"enter", "use"}


def test_brightness_is_a_share_of_luminance():
    with Rig() as rig:
        _, greys = lamp_greys(rig, replace(FLICKER, lights=(Light(7, 0.2159),)), 60)
    assert greys[:, 0].min() < 10
    assert greys[:, 0].max() == 128


def test_beside_leds_it_stands_still_and_idles():
    with Rig(flicker=False) as rig:
        rig.turn(FLICKER)
        first = rig.pixels()
        for _ in range(5):
            rig.turn(FLICKER)
            assert np.array_equal(rig.pixels(), first)
        assert rig.display.period >= 0.05
        assert rig.display.status()["frames"] == 0


def test_each_flash_is_shown_once_for_its_length_and_its_onset_is_its_first_frame(monkeypatch):
    with with_vsync(monkeypatch, 60) as rig:
        rig.show(MATRIX, 0.2)
        onsets = []
        for number in range(4):
            times, greys = lamp_greys(rig, replace(MATRIX, flash=Flash(number, (number,), 0.1)), 9)
            assert np.argwhere(greys == 255).tolist() == [[frame, number] for frame in range(6)]
            onsets.append(Onset(number, pytest.approx(times[0])))
    assert rig.reports == onsets


def test_a_flash_goes_out_at_once_when_the_scene_goes_dark():
    with Rig() as rig:
        assert lamp_greys(rig, replace(MATRIX, flash=Flash(1, (0,), 5.0)), 1)[1].max() == 255
        assert lamp_greys(rig, replace(MATRIX, listening=None), 1)[1].max() < 60


def test_what_moves_leaves_no_trace():
    still = replace(SCENES["hexagons"], progress=0.2)
    with Rig() as rig:
        rig.turn(still)
        before = rig.pixels()
        for step in range(20):
            rig.turn(replace(still, arrow=Arrow(0.1 + step / 140, step / 19), progress=step / 19))
        assert not np.array_equal(rig.pixels(), before)
        rig.turn(still)
        assert np.array_equal(rig.pixels(), before)


def test_the_last_frame_is_black(monkeypatch):
    brightest = []
    with Rig() as rig:
        rig.turn(FLICKER)

        def note(output):
            brightest.append(pygame.surfarray.array3d(output.capture()).max())

        monkeypatch.setattr(SoftwareOutput, "flip", note)
    assert brightest == [0]
    assert not pygame.display.get_init()


def test_it_starts_with_no_screen_and_takes_one_up_when_it_comes(monkeypatch, caplog):
    with monkeypatch.context() as without:
        without.setenv("SDL_VIDEODRIVER", "absent")
        assert not screen_available()
        rig = Rig()
        rig.show(FLICKER, 7)
        assert "not connected" in rig.display.problem
        assert not rig.display.status()["connected"]
    assert len(caplog.records) == 1
    rig.show(DARK, 2)
    with rig:
        assert np.ptp(lamp_greys(rig, FLICKER, 20)[1], axis=0).min() > 150


def test_a_pulled_cable_is_noticed_and_the_picture_returns_with_it(monkeypatch, tmp_path):
    hdmi, composite = (tmp_path / f"card0-{name}-1" / "status" for name in ("HDMI-A", "Composite"))
    for status, state in ((hdmi, "connected\n"), (composite, "unknown\n")):
        status.parent.mkdir()
        status.write_text(state)
    monkeypatch.setattr(window, "CONNECTORS", tmp_path)
    monkeypatch.setattr(pygame.display, "get_driver", lambda: "KMSDRM")
    with Rig() as rig:
        hdmi.write_text("disconnected\n")
        rig.show(FLICKER, 0.6)
        assert "cable" in rig.display.problem
        hdmi.write_text("connected\n")
        rig.show(SCENES["paused"], 3)
        assert not rig.display.problem
        assert len(places_of(palette.TEXT, rig.pixels())) > 1000


def test_an_error_in_mid_frame_is_a_problem_and_not_a_crash(monkeypatch):
    def fail(_):
        raise pygame.error("the device has gone")

    with Rig() as rig:
        with monkeypatch.context() as broken:
            broken.setattr(SoftwareOutput, "flip", fail)
            rig.turn(FLICKER)
        assert rig.display.status()["fault"] == "the device has gone"
        assert rig.display.problem
        rig.show(DARK, 3)
        assert not rig.display.problem


def test_a_minimised_window_stops_the_question():
    with Rig() as rig:
        pygame.event.post(pygame.Event(pygame.WINDOWMINIMIZED))
        assert (lamp_greys(rig, FLICKER, 5)[1] == palette.LAMP_OFF[0]).all()
        assert "minimised" in rig.display.problem
        pygame.event.post(pygame.Event(pygame.WINDOWRESTORED))
        rig.turn(FLICKER)
        assert not rig.display.problem
