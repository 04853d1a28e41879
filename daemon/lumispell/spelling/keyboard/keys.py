"""Where each key of the keyboard is. Only the top row ever changes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lumispell.core.errors import InputError
from lumispell.core.question import Meaning, Option
from lumispell.core.symbols import DELETE, END
from lumispell.language.alphabet import DIGITS, Alphabet
from lumispell.language.folders import Texts
from lumispell.spelling.labels import glyphs

WORD_SLOTS = 4
"""More words would leave a long one too little room at 800x480."""
MOST_LETTERS = 42
"""With the other keys, that uses all 65 codes."""

_LETTER_ROWS = 3
_PUNCTUATION = "'.,?!"
_BLANK = Option("")


@dataclass(frozen=True)
class KeyTexts(Texts):
    """The labels of the permanent keys, each short enough for one key, and what to do."""

    SECTION = "keyboard"

    call: str = "Help"
    yes: str = "Yes"
    no: str = "No"
    menu: str = "Menu"
    look_at: str = "Look at {label}"
    instruction: str = "Look at a letter or a word. If the text is wrong: ⌫"


class KeyLayout:
    """The options of the keyboard, whose numbers never change: symbols, actions, the top row.

    A key's cell is its row and its first column, and it reaches to the next key in its row. The
    actions stand in a column of their own at the side.
    """

    def __init__(self, alphabet: Alphabet) -> None:
        letters = alphabet.letters
        if len(letters) > MOST_LETTERS:
            raise InputError(
                f"the keyboard has room for {MOST_LETTERS} letters, and this alphabet has "
                f"{len(letters)}; use the adaptive speller"
            )
        columns = math.ceil(len(letters) / _LETTER_ROWS)
        # Punctuation fills the last row of letters, so that the columns line up.
        spare = _LETTER_ROWS * columns - len(letters)
        upper, lower = letters + _PUNCTUATION[:spare], DELETE + _PUNCTUATION[spare:]
        space = max(2, columns - len(lower) - 2)
        bottom = _LETTER_ROWS + 1
        cells = {symbol: (1 + at // columns, at % columns) for at, symbol in enumerate(upper)}
        cells |= {" ": (bottom, 0)} | {key: (bottom, space + at) for at, key in enumerate(lower)}
        cells[END] = bottom, space + len(lower) + 1
        self.symbols = "".join(cells)
        """What each of the first keys writes."""
        self.digits_key = len(cells)
        """It puts the digits in the top row."""
        texts = KeyTexts.of(alphabet.language)
        self.instruction = texts.instruction
        actions = {"call": texts.call, "yes": texts.yes, "no": texts.no, "menu": texts.menu}
        side = max(columns, cells[END][1] + 1)
        self._fixed = (
            *(Option(glyphs(key), Meaning.ITEM, (key,), cell) for key, cell in cells.items()),
            Option("0–9", Meaning.RANGE, tuple(DIGITS), (bottom, space + len(lower))),
            *(
                Option(label, Meaning.ACTION, (name,), (row, side))
                for row, (name, label) in enumerate(actions.items())
            ),
        )
        self.actions = slice(self.digits_key + 1, len(self._fixed))
        self.top = len(self._fixed)
        """The number of the first key of the top row."""
        self.count = self.top + len(DIGITS)

    def with_words(self, begun: str, rests: Sequence[str]) -> tuple[Option, ...]:
        """Each slot of the top row completes the word `begun`, or is blank for an empty rest."""
        words = [
            Option(begun + rest, Meaning.ITEM, (rest + " ", rest + END), (0, slot))
            if rest
            else Option("", cell=(0, slot))
            for slot, rest in enumerate(rests)
        ]
        return (*self._fixed, *words, *[_BLANK] * (len(DIGITS) - len(words)))

    def with_digits(self) -> tuple[Option, ...]:
        fixed = list(self._fixed)
        fixed[self.digits_key] = Option("", cell=fixed[self.digits_key].cell)
        top = (Option(digit, Meaning.ITEM, (digit,), (0, at)) for at, digit in enumerate(DIGITS))
        return (*fixed, *top)
