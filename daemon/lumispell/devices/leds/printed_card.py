"""Draws the `menu` speller's tree as an A4 sheet, to stand beside LEDs that have no display."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from lumispell.core.symbols import DELETE
from lumispell.devices.screen_texts import ScreenTexts
from lumispell.language.alphabet import Alphabet
from lumispell.language.folders import Texts
from lumispell.spelling.labels import LabelTexts, back_option, glyphs
from lumispell.spelling.menu import BACK_TARGET, BRANCHES, DELETE_TARGET, Branch, menu_tree

OPENING = '<svg xmlns="http://www.w3.org/2000/svg" id="lumispell-card"'
# In millimetres.
_WIDTH, _HEIGHT, _MARGIN, _GAP = 297, 210, 10, 4
_CELL_WIDTH, _CELL_HEIGHT = 23, 31
_GRID_TOP, _BAND_TOP, _BAND_HEIGHT = 44, 141, 44
_TINTS = ("#d6e6fa", "#f8eec4", "#cfefec", "#e4e6ea", "#e6dcf8")
"""For the targets in turn: pale forms of the display's colours."""

Spelt = tuple[str, tuple[int, ...]]
"""A symbol's label, and the targets that write it."""


@dataclass(frozen=True)
class CardTexts(Texts):
    """What the printed card says."""

    SECTION = "card"

    instruction: str = "Find your next letter. Look at the lights numbered under it, one by one."
    advice: str = "Look away for the menu, or to call for help."


def draw_card(alphabet: Alphabet) -> str:
    tree = menu_tree(alphabet)
    wide = BRANCHES * _CELL_WIDTH
    narrow = (_WIDTH - 2 * _MARGIN - BRANCHES * wide - BACK_TARGET * _GAP) / 2
    labels = [branch.option.label for branch in tree[:BACK_TARGET]] + [back_option(alphabet).label]
    names = LabelTexts.of(alphabet.language)
    labels[DELETE_TARGET] = names.delete.upper()
    parts, left = [], float(_MARGIN)
    for target, label in enumerate(labels):
        width = wide if target < BRANCHES else narrow
        bottom = _BAND_TOP if target == BACK_TARGET else _GRID_TOP + BRANCHES * _CELL_HEIGHT
        parts.append(_tint(left, _MARGIN - 2, width, bottom - _MARGIN + 2, target))
        parts.append(_heading(left + width / 2, width, target, label))
        if target == DELETE_TARGET:
            parts.append(_text(left + width / 2, _GRID_TOP + 18, 16, glyphs(DELETE)))
        if target < DELETE_TARGET:
            letters = list(_spelt(tree[target], (target,)))
            parts += _grid(letters, left, _GRID_TOP, _CELL_WIDTH, _CELL_HEIGHT, BRANCHES)
        left += width + _GAP
    parts.append(_tint(_MARGIN, _BAND_TOP, _WIDTH - 2 * _MARGIN, _BAND_HEIGHT, BACK_TARGET))
    parts += _band(list(_spelt(tree[BACK_TARGET], (BACK_TARGET,))))
    parts += _foot(alphabet.language)
    return (
        f'{OPENING} width="{_WIDTH}mm" height="{_HEIGHT}mm" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
        'font-family="DejaVu Sans, Verdana, sans-serif" text-anchor="middle">\n'
        "<style>@page { size: A4 landscape; margin: 0 }</style>\n"
        '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _spelt(branch: Branch, targets: tuple[int, ...]) -> Iterator[Spelt]:
    if not branch.children:
        yield branch.option.label, targets
    for target, child in enumerate(branch.children):
        yield from _spelt(child, (*targets, target))


def _tint(left: float, top: float, width: float, height: float, target: int) -> str:
    """One patch of colour joins the symbols to the light that they begin with."""
    size = f'width="{width:g}" height="{height:g}"'
    return f'<rect x="{left:g}" y="{top:g}" {size} fill="{_TINTS[target]}"/>'


def _foot(language: str) -> list[str]:
    """The rule, and a place to rest the eyes, as far from the lights as the sheet allows."""
    texts, middle, corner = CardTexts.of(language), _WIDTH / 2 - 22, _WIDTH - _MARGIN - 21
    advice = f"{glyphs(' ')} = {LabelTexts.of(language).space}. {texts.advice}"
    return [
        _text(middle, _HEIGHT - 16, 5.2, texts.instruction, 'font-weight="bold"'),
        _text(middle, _HEIGHT - 8, 5.2, advice),
        f'<circle cx="{corner:g}" cy="{_HEIGHT - 17}" r="3" fill="#666"/>',
        _text(corner, _HEIGHT - 8, 3.6, ScreenTexts.of(language).rest_here),
    ]


def _heading(middle: float, width: float, target: int, label: str) -> str:
    size = min(11, 1.35 * width / max(len(label), 1))
    return (
        f'<circle cx="{middle:g}" cy="19" r="9" fill="#1d7a3a"/>'
        + _text(middle, 23.3, 12, str(target + 1), 'fill="white" font-weight="bold"')
        + _text(middle, 40, size, label)
    )


def _band(symbols: Sequence[Spelt]) -> list[str]:
    """The further symbols, in as many rows as keep their cells about square."""
    span = _WIDTH - 2 * _MARGIN
    rows = max(2, round((len(symbols) * _BAND_HEIGHT / span) ** 0.5))
    columns = -(-len(symbols) // rows)
    return _grid(symbols, _MARGIN, _BAND_TOP, span / columns, _BAND_HEIGHT / rows, columns)


def _grid(
    symbols: Sequence[Spelt], left: float, top: float, width: float, height: float, columns: int
) -> list[str]:
    cells = []
    for place, (label, targets) in enumerate(symbols):
        x, y = left + place % columns * width, top + place // columns * height
        lights = " ".join(str(target + 1) for target in targets)
        lights_size = min(0.22 * height, 1.7 * width / len(lights))
        cells.append(
            f'<g><rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" '
            'fill="none" stroke="#888" stroke-width="0.3"/>'
            + _text(x + width / 2, y + 0.56 * height, 0.52 * height, label, 'font-weight="bold"')
            + _text(x + width / 2, y + 0.89 * height, lights_size, lights, 'fill="#14572a"')
            + "</g>"
        )
    return cells


def _text(x: float, y: float, size: float, words: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" font-size="{size:.1f}" {style}>{escape(words)}</text>'
