"""Draws the demo's commentary: a panel under the speller, the gaze, and each target's evidence."""

from functools import lru_cache

import numpy as np
import pygame
from pygame import Rect, Surface

from lumispell.core.scene import Commentary
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import cut_left, cut_top, grid
from lumispell.devices.display.palette import Colour
from lumispell.devices.display.screen_layout import ScreenLayout
from lumispell.devices.display.text_layout import render, write_to_fit

PANEL_SHARE = 0.2
"""Of the screen's height."""

_WORDS_SHARE = 0.58
"""Of the panel's width. The EEG has the rest."""
_LANE_MICROVOLTS = 70.0
"""The height of one channel's trace: what simulated EEG spans between blinks."""
_SMOOTHING = np.full(5, 1 / 5)
"""Five samples at 250 Hz are one cycle of the mains, which would otherwise blur the trace."""
_BAR_SHARE = 0.16
"""Of a light's height."""

Inset = tuple[Surface, Rect]
Bar = tuple[Colour, Rect]


def insets(commentary: Commentary, layout: ScreenLayout) -> tuple[Inset, ...]:
    """The images to lay over the frame. One that has not changed is the same object."""
    if layout.commentary is None:
        return ()
    left, right = cut_left(layout.commentary, _WORDS_SHARE * layout.commentary.width)
    lines = commentary.heading, commentary.doing, commentary.rate
    found = [(_words(lines, commentary.legend, commentary.steered, left.size), left)]
    if commentary.eeg.size:
        found.append((_traces(commentary, right.size), right))
    gaze = commentary.gaze
    if gaze in layout.targets:
        place = layout.lamps[gaze].place if gaze in layout.lamps else layout.targets[gaze]
        # A light that bears its own label must stay legible.
        bare = gaze in layout.lamps and not layout.lamps[gaze].label
        eye = _eye(max(8, int(min(place.size) * (0.7 if bare else 0.4))), commentary.steered)
        spot = eye.get_rect(center=place.center) if bare else eye.get_rect(topright=place.topright)
        found.append((eye, spot))
    return tuple(found)


def evidence_bars(commentary: Commentary, layout: ScreenLayout) -> list[Bar]:
    """Along the foot of each light."""
    bars = []
    for target, share in enumerate(commentary.evidence):
        if target in layout.lamps:
            place = layout.lamps[target].place
            track = cut_top(place, (1 - _BAR_SHARE) * place.height)[1]
            bars += [(palette.PANEL, track), (palette.CUE, cut_left(track, share * track.w)[0])]
    return [(colour, place) for colour, place in bars if place.width]


@lru_cache(maxsize=1)
def _words(
    lines: tuple[str, str, str], legend: tuple[str, ...], steered: bool, size: tuple[int, int]
) -> Surface:
    image = Surface(size)
    image.fill(palette.PANEL)
    box = image.get_rect().inflate(-size[1] // 5, -size[1] // 12)
    top, rest = cut_top(box, 0.34 * box.height)
    (doing,), (rate,), (key,) = grid(rest, 3, 1, 0)
    colours = palette.TEXT, palette.CUE if steered else palette.ACCENT, palette.MUTED
    for line, place, colour in zip(lines, (top, doing, rate), colours, strict=True):
        write_to_fit(image, line, place, 0.85 * min(place.height, 1.2 * key.height), colour, False)
    eye, letters = _eye(max(8, int(1.4 * key.height)), steered), max(1, int(0.7 * key.height))
    bar = Surface((eye.width, max(1, key.height // 2)))
    bar.fill(palette.CUE)
    gaze, evidence = (render(name, letters, palette.MUTED, key.width // 2) for name in legend[:2])
    left = key.left
    for part in (eye, gaze, bar, evidence):
        image.blit(part, part.get_rect(midleft=(left, key.centery)))
        left += part.width + (letters if part is gaze else letters // 3)
    return image


@lru_cache(maxsize=1)
def _traces(commentary: Commentary, size: tuple[int, int]) -> Surface:
    image, lanes = _axes(commentary.legend[2], commentary.channels, size)
    image = image.copy()
    for eeg, lane in zip(commentary.eeg, lanes, strict=True):
        eeg = np.convolve(eeg, _SMOOTHING, "valid")[::2]
        known = np.isfinite(eeg)
        if known.sum() > 1:
            heights = (eeg[known] - eeg[known].mean()) * lane.height / _LANE_MICROVOLTS
            across = np.linspace(lane.left, lane.right, len(eeg))[known]
            points = np.column_stack([across, lane.centery - heights]).tolist()
            pygame.draw.lines(image, palette.ACCENT, False, points, max(1, lane.height // 28))
    return image


@lru_cache(maxsize=1)
def _axes(
    title: str, channels: tuple[str, ...], size: tuple[int, int]
) -> tuple[Surface, list[Rect]]:
    image = Surface(size)
    image.fill(palette.PANEL)
    box = image.get_rect().inflate(-size[1] // 8, -size[1] // 12)
    heading, box = cut_top(box, 0.18 * box.height)
    letters, lanes = 0.8 * heading.height, []
    write_to_fit(image, title, heading, letters, palette.MUTED, centred=False)
    for name, (row,) in zip(channels, grid(box, len(channels), 1, 0), strict=True):
        label, lane = cut_left(row, 2.2 * letters)
        write_to_fit(image, name, label, letters, palette.MUTED, centred=False)
        lanes.append(lane)
    return image, lanes


@lru_cache(maxsize=4)
def _eye(width: int, steered: bool) -> Surface:
    large = Surface((4 * width, 2.4 * width), pygame.SRCALPHA)
    whole, iris = large.get_rect(), palette.CUE if steered else palette.ACCENT
    pygame.draw.ellipse(large, palette.BLACK, whole)
    pygame.draw.ellipse(large, palette.TEXT, whole.inflate(-0.4 * width, -0.4 * width))
    for colour, radius in ((palette.BLACK, 0.95), (iris, 0.85), (palette.BLACK, 0.4)):
        pygame.draw.circle(large, colour, whole.center, radius * width)
    return pygame.transform.smoothscale(large, (width, 0.6 * width))
