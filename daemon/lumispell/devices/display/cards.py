"""Paints targets in a line: each is a card with a lamp and a label."""

from dataclasses import dataclass

import pygame

from lumispell.core.question import Meaning, Question
from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import (
    LARGEST_LAMP,
    ScaledCanvas,
    cut_left,
    cut_top,
    grid,
    highlight,
)
from lumispell.devices.display.text_layout import fit, write, write_to_fit
from lumispell.devices.longest_match import exceptions_to

_LARGEST_LABEL = 64
_LEGIBLE_LABEL = 24
# How much larger than the smallest label another may be. A menu reads better in one size.
_RATIO_IN_MENUS = 1.35
_RATIO_IN_SPELLING = 2.4
_MOST_IN_ONE_ROW = 5


@dataclass
class _Card:
    whole: pygame.Rect
    head: pygame.Rect
    """The lamp, or the number of the LED."""
    label: pygame.Rect


def paint_cards(
    sheet: ScaledCanvas,
    scene: Scene,
    question: Question,
    stage: pygame.Rect,
    vertical: bool,
    lamps: bool,
) -> None:
    """Without `lamps`, each card bears the number of its LED."""
    options = question.options
    arrange = _column if vertical else _row if len(options) <= _MOST_IN_ONE_ROW else _bricks
    placed = enumerate(arrange(sheet, stage, len(options), lamps))
    cards = {target: card for target, card in placed if options[target].label}
    exceptions = {target: exceptions_to(options[target], question) for target in cards}
    for target, card in cards.items():
        _paint_card(sheet, scene, target, card, lamps)
        # In a row every label makes way, so that they stay level with each other.
        if exceptions[target] or (arrange is _row and any(exceptions.values())):
            if vertical:
                card.label, rest = cut_left(card.label, 0.32 * card.label.width)
                rest.width = min(rest.width, sheet.px(170) * len(exceptions[target]))
            else:
                card.label, rest = cut_top(card.label, 0.56 * card.label.height)
            _paint_exceptions(sheet, exceptions[target], rest, side_by_side=arrange is not _row)
    largest, legible = sheet.px(_LARGEST_LABEL), sheet.px(_LEGIBLE_LABEL)
    sizes = {
        target: fit(options[target].label, card.label.size, largest, legible)
        for target, card in cards.items()
    }
    menu = any(option.meaning is Meaning.ACTION for option in options)
    ratio = _RATIO_IN_MENUS if menu else _RATIO_IN_SPELLING
    ceiling = int(ratio * max(legible, min(sizes.values(), default=0)))
    for target, card in cards.items():
        label, size = options[target].label, min(sizes[target], ceiling)
        colour = highlight(scene, target) or palette.TEXT
        write(sheet.canvas, label, card.label, size, colour, centred=not vertical)


def _row(sheet: ScaledCanvas, stage: pygame.Rect, count: int, lamps: bool) -> list[_Card]:
    cards = []
    for whole in grid(stage, 1, count, sheet.px(min(16, 60 / count)))[0]:
        inner = sheet.inside(whole, 7)
        height = min(0.46 * inner.height, 1.25 * inner.width) if lamps else 0.16 * inner.height
        head, label = cut_top(inner, height, sheet.px(4))
        # The label stays close to its lamp, so that it can be read without looking away.
        label.height = min(label.height, sheet.px(190 if lamps else 260))
        cards.append(_Card(whole, sheet.lamp_sized(head), label))
    return cards


def _bricks(sheet: ScaledCanvas, stage: pygame.Rect, count: int, lamps: bool) -> list[_Card]:
    """Still from left to right, but alternately above and below, which doubles a label's width."""
    gap, step = sheet.px(8), (stage.width + sheet.px(8)) // (count + 1)
    rows, cards = cut_top(stage, (stage.height - gap) // 2, gap), []
    for target in range(count):
        row = rows[target % 2]
        whole = pygame.Rect(stage.left + target * step, row.top, 2 * step - gap, row.height)
        inner, share = sheet.inside(whole, 6), 0.36 if lamps else 0.22
        # The lamps go outermost: the further apart they are, the less one disturbs the next.
        if target % 2 == 0:
            head, label = cut_top(inner, share * inner.height, sheet.px(2))
        else:
            label, head = cut_top(inner, (1 - share) * inner.height - sheet.px(2), sheet.px(2))
        cards.append(_Card(whole, sheet.lamp_sized(head.inflate(-head.width // 4, 0)), label))
    return cards


def _column(sheet: ScaledCanvas, stage: pygame.Rect, count: int, lamps: bool) -> list[_Card]:
    cards = []
    for (whole,) in grid(stage, count, 1, sheet.px(min(16, 36 / count))):
        inner = sheet.inside(whole, 7)
        width = min(0.36 * inner.width, sheet.px(LARGEST_LAMP if lamps else 56))
        head, label = cut_left(inner, width, min(sheet.px(18), inner.width // 20))
        label = pygame.Rect(label.left, whole.top, label.width, whole.height).inflate(0, -2)
        cards.append(_Card(whole, sheet.lamp_sized(head), label))
    return cards


def _paint_card(sheet: ScaledCanvas, scene: Scene, target: int, card: _Card, lamps: bool) -> None:
    colour, head = highlight(scene, target), card.head
    sheet.picture.targets[target] = card.whole
    sheet.panel(card.whole, colour or palette.OUTLINE, outline=4 if colour else 1.5)
    chosen = target == scene.chosen
    sheet.panel(head, palette.CHOSEN if chosen else palette.LAMP_OFF)
    if lamps:
        sheet.lamp(target, head)
    else:
        ink = palette.BLACK if chosen else colour or palette.MUTED
        write_to_fit(sheet.canvas, str(target + 1), head, sheet.px(30), ink)
    if lamps and colour and not chosen:
        pygame.draw.aacircle(sheet.canvas, colour, head.center, min(head.size) / 5)


def _paint_exceptions(
    sheet: ScaledCanvas, labels: list[str], box: pygame.Rect, side_by_side: bool
) -> None:
    """Crossed out: `T` is for everything that starts with T, except `THE␣`."""
    if not labels:
        return
    shape = (1, len(labels), sheet.px(8)) if side_by_side else (len(labels), 1, 0)
    cells = [cell for row in grid(box, *shape) for cell in row]
    for label, cell in zip(labels, cells, strict=True):
        size = fit(label, cell.size, sheet.px(32))
        word = write(sheet.canvas, label, cell, size, palette.MUTED)
        # A level line would hide the crossbars by which capitals are told apart.
        word.inflate_ip(0, -word.height // 3)
        pygame.draw.aaline(
            sheet.canvas, palette.CUE, word.bottomleft, word.topright, max(1, size // 12)
        )
