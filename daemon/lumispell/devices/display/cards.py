"""Paints targets in a line: each is a card with a lamp and a label."""

from dataclasses import dataclass

import pygame
from pygame import Rect

from lumispell.core.key_row import Caption, caption, is_word, spans
from lumispell.core.question import Meaning, Question
from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.bands import column_width, paint_keys
from lumispell.devices.display.canvas import (
    LARGEST_LAMP,
    ScaledCanvas,
    cut_left,
    cut_top,
    grid,
    highlight,
)
from lumispell.devices.display.palette import Colour
from lumispell.devices.display.text_layout import LEADING, fit, render, write, write_to_fit

# In pixels of an 800x480 screen, as are all sizes here.
_LARGEST_LABEL = 56
_LARGEST_RUN = 44
_LEGIBLE_LABEL = 24
_NAME_SIZE = 21
_KEYS_HEIGHT = 44
# How much larger than the smallest label another may be. A menu reads better in one size.
_RATIO_IN_MENUS = 1.35
_RATIO_IN_SPELLING = 2.4
_MOST_IN_ONE_ROW = 5


@dataclass
class _Card:
    whole: Rect
    head: Rect
    """The lamp, or the number of the LED. Its place is the same in every kind of question."""
    label: Rect


def paint_cards(
    sheet: ScaledCanvas,
    scene: Scene,
    question: Question,
    stage: Rect,
    vertical: bool,
    lamps: bool,
) -> None:
    """Without `lamps`, each card bears the number of its LED."""
    options = question.options
    arrange = _column if vertical else _row if len(options) <= _MOST_IN_ONE_ROW else _bricks
    placed, strip = arrange(sheet, stage, question, lamps)
    cards = {target: card for target, card in enumerate(placed) if options[target].label}
    fills = {run.target: palette.band(run.target, len(options)) for run in spans(question)}
    if scene.chosen in fills:
        fills[scene.chosen] = palette.CHOSEN_BAND
    if question.row:
        wholes = {target: card.whole for target, card in cards.items()}
        paint_keys(sheet, question, strip, wholes, fills, vertical)
    for target, card in cards.items():
        fill = palette.WORD if question.row and is_word(options[target]) else fills.get(target)
        _paint_card(sheet, scene, target, card, lamps, fill)
    if question.row:
        for target, card in cards.items():
            if is_word(options[target]):
                _write_word(sheet, options[target].label, card.label)
            else:
                _write_run(sheet, caption(options[target], question), card.label)
    else:
        _write_labels(sheet, scene, question, cards, centred=not vertical)


def _row(
    sheet: ScaledCanvas, stage: Rect, question: Question, lamps: bool
) -> tuple[list[_Card], Rect]:
    """The eye goes downwards: keys, band, label, light. LEDs stand below the screen."""
    count, cards = len(question.options), []
    strip, _ = cut_top(stage, min(sheet.px(_KEYS_HEIGHT), stage.height // 4))
    for whole in grid(stage, 1, count, sheet.px(min(16, 60 / count)))[0]:
        inner = sheet.inside(whole, 7)
        # Under a board the cards are short, and a light that small would draw a weak response.
        lamp = max(0.35 * inner.height, min(0.5 * inner.height, sheet.px(50)))
        height = min(lamp, 1.25 * inner.width) if lamps else max(0.13 * inner.height, lamp / 3)
        label, head = cut_top(inner, inner.height - int(height) - sheet.px(6), sheet.px(6))
        # The label stays close to its lamp, so that it can be read without looking away.
        room = (0.3 if lamps else 0.42) * stage.height if question.row else sheet.px(260)
        label = cut_top(label, max(0, label.height - room))[1]
        whole = cut_top(whole, label.top - inner.top + sheet.px(5) * bool(question.row))[1]
        cards.append(_Card(whole, sheet.lamp_sized(head), label))
    return cards, strip


def _bricks(
    sheet: ScaledCanvas, stage: Rect, question: Question, lamps: bool
) -> tuple[list[_Card], Rect]:
    """Still from left to right, but alternately above and below, which doubles a label's width."""
    count, cards = len(question.options), []
    gap, step = sheet.px(8), (stage.width + sheet.px(8)) // (count + 1)
    strip = stage.inflate(0, min(sheet.px(_KEYS_HEIGHT - 6), stage.height // 5) - stage.height)
    height = int(0.34 * stage.height) if question.row else (stage.height - gap) // 2
    for target in range(count):
        top = stage.bottom - height if target % 2 else stage.top
        whole = Rect(stage.left + target * step, top, 2 * step - gap, height)
        inner = whole.inflate(-2 * min(sheet.px(6), step // 4), -2 * min(sheet.px(6), height // 8))
        depth = int((0.16 if lamps else 0.09) * stage.height)
        # The lamps go outermost: the further apart they are, the less one disturbs the next.
        if target % 2 == 0:
            head, label = cut_top(inner, depth, sheet.px(4))
        else:
            label, head = cut_top(inner, inner.height - depth - sheet.px(4), sheet.px(4))
        cards.append(_Card(whole, sheet.lamp_sized(head.inflate(-head.width // 4, 0)), label))
    return cards, strip


def _column(
    sheet: ScaledCanvas, stage: Rect, question: Question, lamps: bool
) -> tuple[list[_Card], Rect]:
    count, cards = len(question.options), []
    keys = min(column_width(sheet, question.row, stage.height), stage.width // 4)
    strip = cut_left(stage, stage.width - keys)[1]
    for (whole,) in grid(stage, count, 1, sheet.px(min(16, 36 / count))):
        width = min(0.26 * whole.width, sheet.px(LARGEST_LAMP if lamps else 56))
        if question.row:
            whole.width = int(0.78 * (stage.width - keys))
        head, label = cut_left(sheet.inside(whole, 7), width, min(sheet.px(14), stage.width // 24))
        label = Rect(label.left, whole.top, label.width, whole.height).inflate(0, -2)
        cards.append(_Card(whole, sheet.lamp_sized(head), label))
    return cards, strip


def _paint_card(
    sheet: ScaledCanvas, scene: Scene, target: int, card: _Card, lamps: bool, fill: Colour | None
) -> None:
    colour, head = highlight(scene, target), card.head
    sheet.picture.targets[target] = card.whole
    if fill == palette.WORD:
        sheet.panel(card.whole, palette.OUTLINE, outline=1.5)
        sheet.panel(card.label, colour or fill)
    elif fill:
        sheet.canvas.fill(fill, card.whole)
        sheet.canvas.fill(palette.BLACK, head.inflate(sheet.px(6), sheet.px(6)))
    if colour or not fill:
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


def _write_labels(
    sheet: ScaledCanvas, scene: Scene, question: Question, cards: dict[int, _Card], centred: bool
) -> None:
    options = question.options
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
        write(sheet.canvas, label, card.label, size, colour, centred)


def _write_word(sheet: ScaledCanvas, word: str, box: Rect) -> None:
    """Dark on light, so that it is seen before the eye goes to the row."""
    box = box.inflate(-sheet.px(6), 0)
    if box.height > box.width / 2:
        kind, box = cut_top(box, 0.26 * box.height)
        write_to_fit(sheet.canvas, sheet.texts.word, kind, sheet.px(18), palette.OUTLINE)
    size = fit(word, box.size, sheet.px(_LARGEST_RUN), sheet.px(_LEGIBLE_LABEL))
    write(sheet.canvas, word, box, size, palette.BLACK)


def _write_run(sheet: ScaledCanvas, shown: Caption, box: Rect) -> None:
    """Its letters, large, and then each sign with its name."""
    lines = [f"{sign} {name}" for sign, name in shown.named]
    main, names = shown.main, box
    if not main and len(lines) == 1:
        main, lines = shown.named[0][0], [shown.named[0][1]]
    if main and lines and box.width > 2.5 * box.height:
        box, names = cut_left(box, 0.36 * box.width, sheet.px(4))
    elif main and lines:
        pitch = min(sheet.px(_NAME_SIZE + 5), box.height / (len(lines) + 1.7))
        box, names = cut_top(box, box.height - len(lines) * pitch)
    write_to_fit(sheet.canvas, main, box, sheet.px(_LARGEST_RUN), palette.TEXT)
    if not lines:
        return
    columns = (
        2 if len(lines) > 1 and names.height < len(lines) * sheet.px(18) < names.width / 2 else 1
    )
    cells = [cell for row in grid(names, -(-len(lines) // columns), columns, 0) for cell in row]
    size = max(1, min(sheet.px(_NAME_SIZE), int(cells[0].height / LEADING)))
    for line, cell in zip(lines, cells, strict=False):
        image = render(line, size, palette.TEXT, cell.width)
        sheet.canvas.blit(image, image.get_rect(center=cell.center))
