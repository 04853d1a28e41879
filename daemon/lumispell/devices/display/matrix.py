"""Paints symbols in rows and columns: a matrix that flashes, or a board with a cursor."""

import pygame

from lumispell.core.question import Question, SymbolGrid
from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas, grid, highlight
from lumispell.devices.display.text_layout import fit, write_to_fit

_COLUMNS = 6
_LARGEST_SYMBOL = 48
"""In pixels of an 800x480 screen: what fills a cell of five rows."""


def paint_board(sheet: ScaledCanvas, board: SymbolGrid, stage: pygame.Rect) -> None:
    columns = max(map(len, board.rows), default=1)
    cells = grid(stage, max(1, len(board.rows)), max(1, columns), sheet.px(2))
    for (row, column), symbol in _symbols(board).items():
        cell, at_cursor = cells[row][column], (row, column) == board.cursor
        sheet.panel(cell, palette.ACCENT if at_cursor else palette.PANEL)
        ink = palette.BLACK if at_cursor else palette.TEXT
        write_to_fit(sheet.canvas, symbol, cell, sheet.px(_LARGEST_SYMBOL), ink)


def paint_matrix(sheet: ScaledCanvas, scene: Scene, question: Question, stage: pygame.Rect) -> None:
    """The options stand out from the rest of the board, which cannot be chosen this time."""
    behind = _symbols(question.board) if question.board else {}
    places = {
        target: option.cell or divmod(target, _COLUMNS)
        for target, option in enumerate(question.options)
    }
    rows, columns = (1 + max(axis) for axis in zip(*behind, *places.values(), strict=True))
    cells = grid(stage, rows, columns, sheet.px(6))
    largest = sheet.px(_LARGEST_SYMBOL)
    for row, column in behind.keys() - places.values():
        symbol = behind[row, column]
        write_to_fit(sheet.canvas, symbol, cells[row][column], largest, palette.OUTLINE)
    for target, (row, column) in places.items():
        label, cell = question.options[target].label, sheet.lamp_sized(cells[row][column])
        if not label:
            continue
        colour = highlight(scene, target)
        sheet.picture.targets[target] = cell
        sheet.panel(cell, colour or palette.LAMP_OFF)
        size = fit(label, cell.inflate(-sheet.px(12), 0).size, largest)
        lamp = sheet.lamp(target, cell, label, size)
        lamp.write_label(sheet.canvas, cell, palette.BLACK if colour else palette.TEXT)


def _symbols(board: SymbolGrid) -> dict[tuple[int, int], str]:
    return {
        (row, column): symbol
        for row, symbols in enumerate(board.rows)
        for column, symbol in enumerate(symbols)
        if symbol
    }
