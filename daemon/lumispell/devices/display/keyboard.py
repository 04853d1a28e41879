"""Paints the keyboard: rows of keys, each with a small light behind its label."""

from collections import defaultdict

import pygame

from lumispell.core import key_row
from lumispell.core.question import Meaning, Question
from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas, cut_left, highlight
from lumispell.devices.display.text_layout import fit

# In pixels of an 800x480 screen. A light is only as large as its label needs, which keeps the
# flickering area small, and keeps each light apart from the next key's.
_LIGHT_SIDE = 40
_LETTER_SIZE, _WORD_SIZE, _ACTION_SIZE = 31, 25, 22
_WORD_LIGHT_WIDTH = 140
_SIDE_WIDTH, _SIDE_GAP = 88, 14
_RING = 3


def paint_keyboard(
    sheet: ScaledCanvas, scene: Scene, question: Question, stage: pygame.Rect
) -> None:
    for target, cell in _cells(sheet, question, stage).items():
        option = question.options[target]
        if not option.label:
            continue
        is_action = option.meaning is Meaning.ACTION
        is_word = key_row.is_word(option)
        width = cell.width if is_action else sheet.px(_WORD_LIGHT_WIDTH if is_word else _LIGHT_SIDE)
        if option.continuations == (" ",):
            width *= 2
        margin = 2 * sheet.px(_RING + 2)
        light = pygame.Rect(0, 0, width, sheet.px(_LIGHT_SIDE))
        light.size = min(light.width, cell.width - margin), min(light.height, cell.height - margin)
        light.center = cell.center
        largest = _ACTION_SIZE if is_action else _WORD_SIZE if is_word else _LETTER_SIZE
        size = fit(option.label, light.inflate(-sheet.px(9), 0).size, sheet.px(largest))
        colour = highlight(scene, target)
        # A cued key gets a ring, so that its light is as dark between flashes as any other.
        if colour:
            sheet.panel(light.inflate(margin, margin), colour, outline=_RING)
        is_chosen = target == scene.chosen
        sheet.panel(light, palette.CHOSEN if is_chosen else palette.PANEL)
        # White ink would give nearly as much light as the lit key, and so cancel its flicker.
        ink = palette.ACCENT if is_word or is_action else palette.MUTED
        sheet.picture.targets[target] = cell
        lamp = sheet.lamp(target, light, option.label, size)
        lamp.write_label(sheet.canvas, light, palette.BLACK if is_chosen else ink)


def _cells(sheet: ScaledCanvas, question: Question, stage: pygame.Rect) -> dict[int, pygame.Rect]:
    """Each row is shared among its keys by their columns, and the actions stand at the side."""
    gap = sheet.px(_SIDE_GAP)
    main, side = cut_left(stage, stage.width - sheet.px(_SIDE_WIDTH) - gap, gap)
    rows: dict[int, dict[int, int]] = defaultdict(dict)
    actions = []
    for target, option in enumerate(question.options):
        if option.meaning is Meaning.ACTION:
            actions.append(target)
        elif option.cell is not None:
            rows[option.cell[0]][option.cell[1]] = target
    cells = {}
    height = main.height / (1 + max(rows, default=0))
    for row, targets in rows.items():
        starts = sorted(targets)
        width = main.width / (1 + starts[-1])
        for start, end in zip(starts, [*starts[1:], starts[-1] + 1], strict=True):
            corner = main.left + start * width, main.top + row * height
            cells[targets[start]] = pygame.Rect(corner, ((end - start) * width, height))
    for row, target in enumerate(actions):
        tall = side.height / len(actions)
        cells[target] = pygame.Rect(side.left, side.top + row * tall, side.width, tall)
    return cells
