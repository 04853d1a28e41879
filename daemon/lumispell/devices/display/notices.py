"""Paints the screens that ask nothing of the gaze: the warning, a pause, a verdict, a QR code."""

import pygame

from lumispell.core.scene import Scene, State
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas, cut_left, cut_top
from lumispell.devices.display.text_layout import write_to_fit

_LONGEST_CAPTION = 600
"""Characters. More would be too small to read, and slow to fit."""
_QUIET_MODULES = 4
"""The white margin that a QR code must have."""


def paint_warning(sheet: ScaledCanvas, scene: Scene, stage: pygame.Rect) -> None:
    sheet.panel(stage, palette.CUE, outline=3)
    heading, rest = cut_top(sheet.inside(stage, 22), 0.14 * stage.height)
    write_to_fit(sheet.canvas, sheet.texts.warning, heading, sheet.px(42), palette.CUE)
    body = _above_button(sheet, rest, "acknowledge-warning", sheet.texts.understood)
    write_to_fit(sheet.canvas, scene.prompt, body, sheet.px(30), palette.TEXT)


def paint_notice(sheet: ScaledCanvas, scene: Scene, stage: pygame.Rect) -> None:
    stage = sheet.inside(stage, 14)
    if scene.state is State.PAUSED:
        stage = _above_button(sheet, stage, "resume", sheet.texts.resume)
    if scene.caption:
        stage, below = cut_top(stage, 0.74 * stage.height, sheet.px(6))
        words = scene.caption[:_LONGEST_CAPTION]
        write_to_fit(sheet.canvas, words, below, sheet.px(28), palette.TEXT)
    if scene.code:
        wide = stage.width >= stage.height
        side = min(*stage.size, max(stage.size) // 2)
        place, stage = (cut_left if wide else cut_top)(stage, side, sheet.px(20))
        _paint_code(sheet.canvas, scene.code, place)
        _paint_caption(sheet, scene.prompt, stage)
        return
    largest = sheet.px(26 if scene.state is State.RESTING else 52)
    write_to_fit(sheet.canvas, scene.prompt[:_LONGEST_CAPTION], stage, largest, palette.TEXT)


def _paint_caption(sheet: ScaledCanvas, caption: str, place: pygame.Rect) -> None:
    """What follows a colon is to be copied, so it has a line of its own."""
    heading, colon, rest = caption.partition(": ")
    above, below = cut_top(place.inflate(0, -place.height // 2), place.height // 4)
    write_to_fit(sheet.canvas, heading + colon, above, sheet.px(40), palette.MUTED)
    write_to_fit(sheet.canvas, rest, below, sheet.px(52), palette.TEXT)


def _above_button(sheet: ScaledCanvas, stage: pygame.Rect, command: str, label: str) -> pygame.Rect:
    """Put a button at the foot of the stage, and give the room that is left."""
    height, gap = min(sheet.px(64), stage.height // 3), sheet.px(10)
    above, foot = cut_top(stage, stage.height - height - gap, gap)
    button = foot.inflate(min(0, sheet.px(400) - foot.width), 0)
    sheet.panel(button, palette.ACCENT)
    write_to_fit(sheet.canvas, label, sheet.inside(button, 8), sheet.px(30), palette.BLACK)
    sheet.picture.buttons[command] = button
    return above


def _paint_code(
    canvas: pygame.Surface, code: tuple[tuple[bool, ...], ...], place: pygame.Rect
) -> None:
    modules = len(code) + 2 * _QUIET_MODULES
    step = max(1, min(place.size) // modules)
    paper = pygame.Rect(0, 0, modules * step, modules * step)
    paper.center = place.center
    canvas.fill(palette.PAPER, paper)
    for row, darks in enumerate(code, _QUIET_MODULES):
        for column, dark in enumerate(darks, _QUIET_MODULES):
            if dark:
                corner = paper.left + column * step, paper.top + row * step
                canvas.fill(palette.BLACK, (corner, (step, step)))
