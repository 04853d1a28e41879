"""The baselines: every symbol is on offer, equally likely, and flashes by lines or alone."""

from lumispell.core.question import Arrangement, Meaning, Option, Question
from lumispell.core.signals import Evidence
from lumispell.language.alphabet import Alphabet
from lumispell.spelling.labels import LabelTexts, glyphs
from lumispell.spelling.priors import even_prior
from lumispell.spelling.symbol_pages import MORE, PLACES, pages_of, typed

COLUMNS = 6
ROWS = PLACES // COLUMNS


def matrix_question(page: str, by_lines: bool, instruction: str = "") -> Question:
    cells = [divmod(place, COLUMNS) for place in range(len(page))]
    options = tuple(
        Option(MORE, Meaning.OTHER, cell=cell)
        if symbol == MORE
        else Option(glyphs(symbol), Meaning.ITEM, (symbol,), cell)
        for symbol, cell in zip(page, cells, strict=True)
    )
    lines = (
        tuple(target for target, cell in enumerate(cells) if cell[axis] == line)
        for axis, count in enumerate((ROWS, COLUMNS))
        for line in range(count)
    )
    groups = tuple(filter(None, lines)) if by_lines else ()
    return Question(
        options, even_prior(options), Arrangement.MATRIX, groups=groups, instruction=instruction
    )


class MatrixSpeller:
    """Flashes every symbol, by rows and columns or singly: the baselines of Ma et al."""

    def __init__(self, alphabet: Alphabet, by_lines: bool) -> None:
        self._pages = pages_of(alphabet)
        instruction = LabelTexts.of(alphabet.language).matrix_instruction
        self._questions = [matrix_question(page, by_lines, instruction) for page in self._pages]
        self.restart()

    def restart(self, text: str = "") -> None:
        self.text = text
        self._page = 0

    def question(self) -> Question:
        return self._questions[self._page]

    def observe(self, evidence: Evidence) -> None:
        symbol = self._pages[self._page][evidence.answer or 0]
        if symbol == MORE:
            self._page = (self._page + 1) % len(self._pages)
        else:
            self.restart(typed(self.text, symbol))
