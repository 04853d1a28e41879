"""Lays out a scene and paints everything in it that stands still."""

from dataclasses import replace

import pygame

from lumispell.core.drawable import SIGNS
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene, State
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas, cut_left, cut_top
from lumispell.devices.display.cards import paint_cards
from lumispell.devices.display.commentary import PANEL_SHARE
from lumispell.devices.display.hexagons import paint_hexagons, pointed_at
from lumispell.devices.display.keyboard import paint_keyboard
from lumispell.devices.display.matrix import paint_board, paint_matrix
from lumispell.devices.display.message import paint_message
from lumispell.devices.display.notices import paint_notice, paint_warning
from lumispell.devices.display.screen_layout import ScreenLayout
from lumispell.devices.display.text_layout import write_to_fit

_WITHOUT_MESSAGE = (State.CALIBRATING, State.STUDY, State.RESTING)
_WITH_EYE_REST = (State.SPELLING, State.MENU, State.CALIBRATING)
# In characters: the most that can be read, and the most that fit under the message.
_LONGEST_PROMPT = 600
_SHORT_PROMPT = 45
_LONGEST_PLAIN_TEXT = 200
"""Characters, in case it was the length of a text that could not be painted."""
# In pixels of an 800x480 screen.
_MESSAGE_HEIGHT = 64
_EYE_REST_WIDTH = 104


def appearance(scene: Scene) -> tuple[object, ...]:
    """Scenes with equal appearance are painted alike. The rest is drawn frame by frame."""
    question = scene.question
    return (
        scene.state, scene.text, scene.prompt, scene.cue, scene.chosen, scene.calling,
        scene.badge, scene.code, scene.progress is None, pointed_at(scene.arrow),
        scene.guessed, scene.language, scene.caption, scene.cannot_call, scene.said,
        scene.notice, scene.menu_target, scene.commentary is None,
        question and (
            question.options, question.arrangement, question.board, question.row,
            question.instruction,
        ),
    )  # fmt: skip


def simplified(scene: Scene) -> Scene:
    """The scene with its free text cut short and in ASCII, for when it could not be painted."""

    def plain(text: str) -> str:
        kept = (each if " " <= each <= "~" or each in SIGNS + "–" else "?" for each in text)
        return "".join(kept)[-_LONGEST_PLAIN_TEXT:]

    question = scene.question
    if question:
        options = tuple(replace(option, label=plain(option.label)) for option in question.options)
        question = replace(question, options=options)
    return replace(
        scene,
        question=question,
        text=plain(scene.text),
        prompt=plain(scene.prompt),
        caption=plain(scene.caption),
        said=plain(scene.said),
        notice=plain(scene.notice),
    )


def paint(canvas: pygame.Surface, scene: Scene, vertical: bool, lamps: bool) -> ScreenLayout:
    """The regions depend on the size alone, so that no target moves when a prompt or call comes."""
    if scene.commentary is None:
        return _paint_speller(canvas, scene, vertical, lamps)
    above, panel = cut_top(canvas.get_rect(), (1 - PANEL_SHARE) * canvas.height)
    canvas.fill(palette.PANEL, panel)
    layout = _paint_speller(canvas.subsurface(above), scene, vertical, lamps)
    layout.commentary = panel
    return layout


def _paint_speller(
    canvas: pygame.Surface, scene: Scene, vertical: bool, lamps: bool
) -> ScreenLayout:
    sheet = ScaledCanvas(canvas, scene.language)
    page = sheet.canvas.get_rect().inflate(-sheet.px(20), -sheet.px(14))
    body, footer = cut_top(page, page.height - sheet.px(28), sheet.px(4))
    header, stage = cut_top(body, sheet.px(98), sheet.px(4))
    shows_message = scene.state is State.SPELLING or (
        bool(scene.text or scene.said) and scene.state not in _WITHOUT_MESSAGE
    )
    if scene.state is State.WARNING:
        paint_warning(sheet, scene, body)
    elif scene.question and scene.question.options:
        _paint_header(sheet, scene, scene.question, header, shows_message)
        _paint_question(sheet, scene, scene.question, stage, vertical, lamps)
    elif shows_message:
        paint_message(sheet, scene, cut_top(header, sheet.px(_MESSAGE_HEIGHT))[0])
        paint_notice(sheet, scene, stage)
    else:
        paint_notice(sheet, scene, body)
    _paint_footer(sheet, scene, footer)
    if scene.state is State.RESTING:
        sheet.canvas.fill(palette.REST_DIMMING, special_flags=pygame.BLEND_RGB_MULT)
    if scene.calling or scene.cannot_call:
        _paint_call(sheet, scene, footer)
    return sheet.picture


def _paint_question(
    sheet: ScaledCanvas,
    scene: Scene,
    question: Question,
    stage: pygame.Rect,
    vertical: bool,
    lamps: bool,
) -> None:
    if _is_steered(scene, question):
        paint_hexagons(sheet, scene, question, stage)
    elif question.arrangement is Arrangement.KEYBOARD:
        paint_keyboard(sheet, scene, question, stage)
    elif question.arrangement is Arrangement.MATRIX:
        paint_matrix(sheet, scene, question, stage)
    else:
        if question.board:
            cut, extent = (cut_left, stage.width) if vertical else (cut_top, stage.height)
            place, stage = cut(stage, 0.68 * extent, sheet.px(8))
            paint_board(sheet, question.board, place)
        paint_cards(sheet, scene, question, stage, vertical, lamps)


def _paint_header(
    sheet: ScaledCanvas, scene: Scene, question: Question, header: pygame.Rect, shows_message: bool
) -> None:
    prompt = scene.prompt[:_LONGEST_PROMPT]
    top, below = cut_top(header, sheet.px(_MESSAGE_HEIGHT), sheet.px(2))
    if scene.state in _WITH_EYE_REST and not _is_steered(scene, question):
        width = min(sheet.px(_EYE_REST_WIDTH), header.width // 4)
        top, corner = cut_left(top, top.width - width - sheet.px(8), sheet.px(8))
        _paint_eye_rest(sheet, corner)
    # A long prompt is a confirmation, which quotes what matters and needs the room.
    if shows_message and len(prompt) <= _SHORT_PROMPT:
        paint_message(sheet, scene, top)
    else:
        below = pygame.Rect(header.topleft, (top.width, header.height))
    if prompt:
        write_to_fit(sheet.canvas, prompt, below, sheet.px(44), palette.CUE)
    else:
        write_to_fit(sheet.canvas, question.instruction, below, sheet.px(22), palette.MUTED)


def _paint_eye_rest(sheet: ScaledCanvas, place: pygame.Rect) -> None:
    """In the corner furthest from the lights. Nothing in it ever changes."""
    sheet.picture.eye_rest = place
    sheet.panel(place, palette.OUTLINE, outline=1.5)
    spot, words = cut_top(sheet.inside(place, 4), 0.34 * place.height)
    pygame.draw.aacircle(sheet.canvas, palette.MUTED, spot.center, spot.height / 3)
    write_to_fit(sheet.canvas, sheet.texts.rest_here, words, sheet.px(15), palette.MUTED)


def _is_steered(scene: Scene, question: Question) -> bool:
    return question.arrangement is Arrangement.HEXAGONS or scene.arrow is not None


def _paint_footer(sheet: ScaledCanvas, scene: Scene, footer: pygame.Rect) -> None:
    if scene.calling or scene.cannot_call:
        return
    if scene.notice:
        sheet.panel(footer, palette.CHOSEN)
        words = scene.notice[:_LONGEST_PROMPT]
        write_to_fit(
            sheet.canvas, words, footer.inflate(-sheet.px(8), 0), sheet.px(24), palette.BLACK
        )
        return
    if scene.menu_target is not None and scene.progress is None:
        footer, corner = cut_left(footer, 0.55 * footer.width)
        words = "☰ " + sheet.texts.hold_for_menu.format(number=scene.menu_target + 1)
        write_to_fit(sheet.canvas, words, corner, sheet.px(20), palette.MUTED)
    if scene.badge:
        room = footer if scene.progress is None else cut_left(footer, footer.width / 2)[0]
        used = write_to_fit(
            sheet.canvas, scene.badge, room, sheet.px(20), palette.ACCENT, centred=False
        )
        footer = cut_left(footer, used.width, sheet.px(16))[1]
    if scene.progress is not None:
        sheet.picture.progress = footer.inflate(0, sheet.px(10) - footer.height)
        sheet.canvas.fill(palette.LAMP_OFF, sheet.picture.progress)


def _paint_call(sheet: ScaledCanvas, scene: Scene, footer: pygame.Rect) -> None:
    """Steady, since a flashing alarm would be one more flicker."""
    whole = sheet.canvas.get_rect()
    strip = cut_top(whole, footer.top)[1]
    texts, colour = sheet.texts, palette.CUE if scene.calling else palette.ACCENT
    pygame.draw.rect(sheet.canvas, colour, whole, sheet.px(5))
    sheet.canvas.fill(colour, strip)
    words = f"{texts.calling if scene.calling else texts.cannot_call} – {texts.acknowledge}"
    write_to_fit(sheet.canvas, words, strip, sheet.px(28), palette.BLACK)
    sheet.picture.buttons["acknowledge-call"] = strip
