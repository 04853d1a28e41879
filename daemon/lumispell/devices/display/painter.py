"""Lays out a scene and paints everything in it that stands still."""

import pygame

from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene, State
from lumispell.core.symbols import END
from lumispell.devices.display import palette, text_layout
from lumispell.devices.display.canvas import ScaledCanvas, cut_left, cut_top
from lumispell.devices.display.cards import paint_cards
from lumispell.devices.display.hexagons import paint_hexagons, pointed_at
from lumispell.devices.display.matrix import paint_board, paint_matrix
from lumispell.devices.display.notices import paint_notice, paint_warning
from lumispell.devices.display.screen_layout import ScreenLayout

_WITHOUT_MESSAGE = (State.CALIBRATING, State.STUDY, State.RESTING)
_LONGEST_TAIL = 200
_LONGEST_PROMPT = 600
_SHORT_PROMPT = 45
_MESSAGE_HEIGHT = 68


def appearance(scene: Scene) -> tuple[object, ...]:
    """Scenes with equal appearance are painted alike. The rest is drawn frame by frame."""
    question = scene.question
    return (
        scene.state, scene.text, scene.prompt, scene.cue, scene.chosen, scene.calling,
        scene.badge, scene.code, scene.progress is None, pointed_at(scene.arrow),
        question and (question.options, question.arrangement, question.board),
    )  # fmt: skip


def paint(canvas: pygame.Surface, scene: Scene, vertical: bool, lamps: bool) -> ScreenLayout:
    """The regions depend on the size alone, so that no target moves when a prompt or call comes."""
    sheet = ScaledCanvas(canvas)
    page = sheet.canvas.get_rect().inflate(-sheet.px(20), -sheet.px(14))
    body, footer = cut_top(page, page.height - sheet.px(28), sheet.px(4))
    header, stage = cut_top(body, sheet.px(104), sheet.px(4))
    shows_message = scene.state is State.SPELLING or (
        bool(scene.text) and scene.state not in _WITHOUT_MESSAGE
    )
    if scene.state is State.WARNING:
        paint_warning(sheet, scene, body)
    elif scene.question and scene.question.options:
        _paint_header(sheet, scene, header, shows_message)
        _paint_question(sheet, scene, scene.question, stage, vertical, lamps)
    elif shows_message:
        _paint_message(sheet, scene.text, cut_top(header, sheet.px(_MESSAGE_HEIGHT))[0])
        paint_notice(sheet, scene, stage)
    else:
        paint_notice(sheet, scene, body)
    _paint_footer(sheet, scene, footer)
    if scene.state is State.RESTING:
        sheet.canvas.fill(palette.REST_DIMMING, special_flags=pygame.BLEND_RGB_MULT)
    if scene.calling:
        _paint_call(sheet, footer)
    return sheet.picture


def _paint_question(
    sheet: ScaledCanvas,
    scene: Scene,
    question: Question,
    stage: pygame.Rect,
    vertical: bool,
    lamps: bool,
) -> None:
    if question.arrangement is Arrangement.HEXAGONS or scene.arrow:
        paint_hexagons(sheet, scene, question, stage)
    elif question.arrangement is Arrangement.MATRIX:
        paint_matrix(sheet, scene, question, stage)
    else:
        if question.board:
            cut, extent = (cut_left, stage.width) if vertical else (cut_top, stage.height)
            place, stage = cut(stage, 0.68 * extent, sheet.px(8))
            paint_board(sheet, question.board, place)
        paint_cards(sheet, scene, question, stage, vertical, lamps)


def _paint_header(
    sheet: ScaledCanvas, scene: Scene, header: pygame.Rect, shows_message: bool
) -> None:
    prompt = scene.prompt[:_LONGEST_PROMPT]
    # A long prompt is a confirmation, which quotes what matters and needs the room.
    if shows_message and len(prompt) <= _SHORT_PROMPT:
        message, header = cut_top(header, sheet.px(_MESSAGE_HEIGHT), sheet.px(2))
        _paint_message(sheet, scene.text, message)
    text_layout.write_to_fit(sheet.canvas, prompt, header, sheet.px(44), palette.CUE)


def _paint_message(sheet: ScaledCanvas, text: str, place: pygame.Rect) -> None:
    """On one large line or two smaller ones. Its end and the cursor are always in view."""
    sheet.panel(place, palette.PANEL)
    box = place.inflate(-sheet.px(36), -sheet.px(4))
    text = text_layout.printable(text[-_LONGEST_TAIL:].replace(END, "✓"))
    size, lines = sheet.px(48), [text]
    while size > sheet.px(34) and text_layout.width_of(text, size) > box.width:
        size -= sheet.px(5)
    if text_layout.width_of(text, size) > box.width:
        size = sheet.px(28)
        lines = _last_two_lines(text, size, box.width)
    for number, line in enumerate(lines):
        image = text_layout.render(line, size, palette.TEXT, box.width)
        middle = box.centery + round((number - (len(lines) - 1) / 2) * text_layout.LEADING * size)
        end = image.get_rect(midleft=(box.left, middle))
        sheet.canvas.blit(image, end)
    cursor = end.right + sheet.px(3), end.centery - size // 2, sheet.px(4), size
    sheet.canvas.fill(palette.ACCENT, cursor)


def _last_two_lines(text: str, size: int, width: int) -> list[str]:
    lines = text_layout.wrap(text, size, width) or [""]
    if text.endswith(" "):
        lines[-1] += " "
    return lines if len(lines) <= 2 else [f"…{lines[-2]}", lines[-1]]


def _paint_footer(sheet: ScaledCanvas, scene: Scene, footer: pygame.Rect) -> None:
    if scene.calling:
        return
    if scene.badge:
        room = footer if scene.progress is None else cut_left(footer, footer.width / 2)[0]
        used = text_layout.write_to_fit(
            sheet.canvas, scene.badge, room, sheet.px(20), palette.ACCENT, centred=False
        )
        footer = cut_left(footer, used.width, sheet.px(16))[1]
    if scene.progress is not None:
        sheet.picture.progress = footer.inflate(0, sheet.px(10) - footer.height)
        sheet.canvas.fill(palette.LAMP_OFF, sheet.picture.progress)


def _paint_call(sheet: ScaledCanvas, footer: pygame.Rect) -> None:
    """Steady, since a flashing alarm would be one more flicker."""
    whole = sheet.canvas.get_rect()
    strip = cut_top(whole, footer.top)[1]
    pygame.draw.rect(sheet.canvas, palette.CUE, whole, sheet.px(5))
    sheet.canvas.fill(palette.CUE, strip)
    words = "CALLING FOR HELP – tap here or press Enter"
    text_layout.write_to_fit(sheet.canvas, words, strip, sheet.px(28), palette.BLACK)
    sheet.picture.buttons["acknowledge-call"] = strip
