"""Deals an alphabet out over pages of thirty places, for a matrix or for six hexagons of five."""

from lumispell.core.symbols import DELETE, END
from lumispell.language.alphabet import Alphabet
from lumispell.spelling.labels import written_symbols

PLACES = 30
MORE = "#"
"""The last symbol of every page. It leads to the symbols that are not on offer."""

_FIRST_PAGE_ENDS = " " + DELETE + END


def pages_of(alphabet: Alphabet) -> tuple[str, ...]:
    """A to Z, space, delete and the end of the message, and then pages with everything else."""
    room = PLACES - 1
    plain_first = sorted(alphabet.letters, key=lambda letter: not letter.isascii())
    first = "".join(plain_first[: room - len(_FIRST_PAGE_ENDS)]) + _FIRST_PAGE_ENDS
    further = "".join(symbol for symbol in written_symbols(alphabet) if symbol not in first)
    pages = [first, *(further[at : at + room] for at in range(0, len(further), room))]
    return tuple(page + MORE for page in pages)


def typed(text: str, symbol: str) -> str:
    return text[:-1] if symbol == DELETE else text + symbol
