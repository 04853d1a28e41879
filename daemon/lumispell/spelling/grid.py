"""A cursor on a grid of symbols (Volosyak 2011): four targets move it and the fifth selects."""

from itertools import count, product

from lumispell.core.question import Meaning, Option, Question, SymbolGrid
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE
from lumispell.language.alphabet import Alphabet
from lumispell.language.folders import language_for
from lumispell.spelling.labels import OUT_OF_USE, LabelTexts, glyphs, written_symbols
from lumispell.spelling.priors import even_prior

Cell = tuple[int, int]
"""Rows below and columns to the right of the centre."""

_CENTRE = (0, 0)
_SELECT = 2
_MOVES = {0: ("←", (0, -1)), 1: ("↑", (-1, 0)), 3: ("↓", (1, 0)), 4: ("→", (0, 1))}
_DELETE_RANK = 8
"""Its place among the symbols, commonest first. A judgement."""


def grid_cells(alphabet: Alphabet) -> dict[Cell, str]:
    """The commonest symbols are the fewest moves from the centre."""
    written = written_symbols(alphabet)
    known = language_for(alphabet.language).commonest_first
    ranked = [symbol for symbol in dict.fromkeys(known + written) if symbol in written]
    ranked.insert(_DELETE_RANK, DELETE)
    reach = next(reach for reach in count(1) if (2 * reach + 1) * (2 * reach + 3) >= len(ranked))
    cells = product(range(-reach, reach + 1), range(-reach - 1, reach + 2))
    nearest = sorted(cells, key=lambda cell: (_distance(cell, _CENTRE), abs(cell[0])))
    return dict(zip(nearest, ranked, strict=False))


class GridSpeller:
    """Writes by moving a cursor over a fixed grid, after Volosyak."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._instruction = LabelTexts.of(alphabet.language).grid_instruction
        self._cells = grid_cells(alphabet)
        rows, columns = (range(min(axis), max(axis) + 1) for axis in zip(*self._cells, strict=True))
        self._corner = rows[0], columns[0]
        self._rows = tuple(
            tuple(glyphs(self._cells.get((row, column), "")) for column in columns) for row in rows
        )
        self._questions: dict[Cell, Question] = {}
        self.restart()

    def restart(self, text: str = "") -> None:
        self.text = text
        self._cursor = _CENTRE

    def question(self) -> Question:
        if self._cursor not in self._questions:
            self._questions[self._cursor] = self._ask()
        return self._questions[self._cursor]

    def observe(self, evidence: Evidence) -> None:
        if evidence.answer == _SELECT:
            symbol = self._cells[self._cursor]
            self.restart(self.text[:-1] if symbol == DELETE else self.text + symbol)
        else:
            self._cursor = self._neighbours().get(evidence.answer or 0, self._cursor)

    def _neighbours(self) -> dict[int, Cell]:
        """Where each move leads, unless that is off the grid."""
        row, column = self._cursor
        reached = {move: (row + step[0], column + step[1]) for move, (_, step) in _MOVES.items()}
        return {move: cell for move, cell in reached.items() if cell in self._cells}

    def _ask(self) -> Question:
        neighbours = self._neighbours()
        served: dict[int, list[str]] = {move: [] for move in neighbours}
        for cell, symbol in self._cells.items():
            if cell != self._cursor:
                _, best = min((_distance(to, cell), move) for move, to in neighbours.items())
                served[best].append(symbol)
        options = [OUT_OF_USE] * (len(_MOVES) + 1)
        for move, symbols in served.items():
            options[move] = Option(_MOVES[move][0], Meaning.ACTION, tuple(symbols))
        here = self._cells[self._cursor]
        options[_SELECT] = Option(glyphs(here), Meaning.ITEM, (here,))
        cursor = self._cursor[0] - self._corner[0], self._cursor[1] - self._corner[1]
        board = SymbolGrid(self._rows, cursor)
        return Question(
            tuple(options), even_prior(options), board=board, instruction=self._instruction
        )


def _distance(one: Cell, other: Cell) -> int:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])
