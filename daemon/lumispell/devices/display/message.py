"""Paints the message so far, with what is only a guess set apart from what was chosen."""

import pygame

from lumispell.core.drawable import drawable
from lumispell.core.scene import Scene
from lumispell.core.symbols import END
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas
from lumispell.devices.display.text_layout import LEADING, render, width_of, write_to_fit

_LONGEST_TAIL = 200
"""Characters. No screen has room for more."""


def paint_message(sheet: ScaledCanvas, scene: Scene, place: pygame.Rect) -> None:
    """On one large line or two smaller ones. Its end and the cursor are always in view."""
    sheet.panel(place, palette.PANEL)
    box = place.inflate(-sheet.px(32), -sheet.px(4))
    if scene.said and not scene.text:
        said = f"✓ {sheet.texts.said}: {scene.said[:_LONGEST_TAIL]}"
        write_to_fit(sheet.canvas, said, box, sheet.px(42), palette.CHOSEN, centred=False)
        return
    text = drawable(scene.text[-_LONGEST_TAIL:].replace(END, "✓"))
    size, lines = sheet.px(46), [text]
    while size > sheet.px(33) and width_of(text, size) > box.width:
        size -= sheet.px(5)
    if width_of(text, size) > box.width:
        size = sheet.px(26)
        lines = _last_two_lines(text, size, box.width)
    after = sum(map(len, lines))
    for number, line in enumerate(lines):
        after -= len(line)
        chosen = max(0, len(line) - max(0, scene.guessed - after))
        middle = box.centery + round((number - (len(lines) - 1) / 2) * LEADING * size)
        end = box.left
        for part, colour in ((line[:chosen], palette.TEXT), (line[chosen:], palette.GUESS)):
            image = render(part, size, colour, box.width)
            written = image.get_rect(midleft=(end, middle))
            sheet.canvas.blit(image, written)
            end = written.right
        _underline(sheet, written.left, end, middle + round(0.5 * size), size)
    sheet.canvas.fill(palette.ACCENT, (end + sheet.px(3), middle - size // 2, sheet.px(4), size))


def _underline(sheet: ScaledCanvas, left: int, right: int, top: int, size: int) -> None:
    """Dotted, so that a guess does not rest on colour alone, and a guessed space shows."""
    dot = max(2, size // 13)
    for start in range(left + 1, right - dot + 1, 2 * dot):
        sheet.canvas.fill(palette.GUESS, (start, top, dot, dot))


def _last_two_lines(text: str, size: int, width: int) -> list[str]:
    """Every character is kept, blanks too, so that the guess can be counted from the end."""
    lines, used = [""], 0.0
    room = width - width_of("…", size)
    for character in text:
        used += width_of(character, size)
        if used > room and character != " ":
            head, blank, word = lines[-1].rpartition(" ")
            lines[-1:] = [head + blank, word] if head else [lines[-1], ""]
            used = width_of(lines[-1] + character, size)
        lines[-1] += character
    return lines if len(lines) <= 2 else [f"…{lines[-2]}", lines[-1]]
