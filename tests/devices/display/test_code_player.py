"""Codes on the real display, judged from its pixels."""

from dataclasses import replace

import numpy as np
import pygame
import pytest

from lumispell.core.scene import CodeFlicker
from lumispell.core.tick import FlickerOnset, ShownFrames
from lumispell.devices.display.software_output import SoftwareOutput
from tests.support.scenes import SCENES
from tests.support.screens import DARK, Rig

CODES = ("1100101", "", "0110100", "1010011", "0001101")
STILL = replace(SCENES["ranges"], lights=(), listening=1)
CODED = replace(STILL, code_flicker=CodeFlicker(4, CODES))


def screen_at(monkeypatch, hertz):
    rig = Rig()
    monkeypatch.setattr(pygame.display, "get_desktop_refresh_rates", lambda: [hertz])
    monkeypatch.setattr(SoftwareOutput, "vsync", True)
    monkeypatch.setattr(SoftwareOutput, "flip", lambda _: rig.wait_for_refresh(hertz))
    return rig


def watch(rig, scene, refreshes, late=lambda refresh: 0.0):
    """When each refresh went out, and which lamps it lit."""
    seen = []
    for refresh in range(refreshes):
        time = rig.turn(scene, late(refresh))
        pixels, lamps = rig.display.screenshot(), rig.display._picture.lamps
        corners = [(lamps[at].place.centerx, lamps[at].place.top + 2) for at in range(len(CODES))]
        seen.append((time, [pixels.get_at(corner)[0] > 200 for corner in corners]))
    rig.turn(DARK)
    return seen


def reported(rig):
    shown = [report for report in rig.reports if isinstance(report, ShownFrames)]
    return [np.concatenate([getattr(each, part) for each in shown]) for part in ("frames", "times")]


@pytest.mark.parametrize(("hertz", "rate"), [(50, 50), (59.94, 59.94), (120, 60)])
@pytest.mark.parametrize("dropping", [False, True])
def test_the_reports_say_what_was_on_the_screen_at_every_refresh(
    monkeypatch, hertz, rate, dropping
):
    with screen_at(monkeypatch, hertz) as rig:
        seen = watch(rig, CODED, 40, lambda refresh: 2.2 / hertz * (dropping and refresh == 21))
    frames, times = reported(rig)
    for time, lit in seen:
        frame = frames[np.searchsorted(times, time + 1e-9) - 1]
        assert lit == [bits[frame % 7 :][:1] == "1" for bits in CODES]
    assert (frames[0], times[0]) == (0, pytest.approx(seen[0][0]))
    assert times - times[0] == pytest.approx(frames / rate, abs=1e-6)
    assert (np.diff(frames) > 1).sum() == dropping


def test_a_new_number_starts_again_and_no_code_leaves_a_trace():
    with Rig() as rig:
        rig.turn(STILL)
        before = rig.pixels()
        rig.show(CODED, 0.5)
        rig.show(replace(STILL, code_flicker=CodeFlicker(5, CODES)), 0.1)
        rig.show(STILL, 0.1)
        assert np.array_equal(rig.pixels(), before)
    assert [report.number for report in rig.reports if report.frames == (0,)] == [4, 5]


def test_a_screen_that_is_too_slow_shows_and_reports_no_code(monkeypatch):
    with screen_at(monkeypatch, 30) as rig:
        rig.turn(CODED)
        assert "too slow for coded flicker" in rig.display.problem
        assert not np.any([lit for _, lit in watch(rig, CODED, 5)])
    assert not rig.reports


def test_steady_flicker_reports_its_first_frame(monkeypatch):
    with screen_at(monkeypatch, 60) as rig:
        first = rig.turn(SCENES["ranges"])
        rig.show(SCENES["ranges"], 0.2)
    assert rig.reports == [FlickerOnset(pytest.approx(first))]
