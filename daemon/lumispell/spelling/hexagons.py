"""Hex-o-Spell (Blankertz et al. 2007): first a group of five symbols, and then one of the five."""

from lumispell.core.question import Arrangement, Meaning, Option, Question
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE
from lumispell.language.predictor import Predictor
from lumispell.spelling.adaptive.symbol_prior import SymbolPrior
from lumispell.spelling.adaptive.tuning import TUNED
from lumispell.spelling.labels import OUT_OF_USE, back_option, glyphs
from lumispell.spelling.priors import even_prior
from lumispell.spelling.symbol_pages import MORE, pages_of, typed

HEXAGONS = 6

_GROUP = HEXAGONS - 1


class HexSpeller:
    """Writes a symbol in two choices among six hexagons, as Blankertz et al. do."""

    def __init__(self, predictor: Predictor, delete_prior: float) -> None:
        self._prior = SymbolPrior(predictor, TUNED.end_share)
        self._pages = pages_of(predictor.alphabet)
        self._delete_prior = delete_prior
        self._back = back_option(predictor.alphabet)
        self.restart()

    def restart(self, text: str = "") -> None:
        self.text = text
        shares = (1 - self._delete_prior) * self._prior.after(text)
        self._masses: dict[str, float] = dict(zip(self._prior.slots, shares.tolist(), strict=True))
        self._masses[DELETE] = self._delete_prior if text else 0.0
        self._page = 0
        self._offer_groups()

    def question(self) -> Question:
        return self._question

    def observe(self, evidence: Evidence) -> None:
        hexagon = evidence.answer or 0
        chosen = self._held[hexagon]
        if not self._is_spread:
            self._spread(chosen, hexagon)
        elif not chosen:
            # The usual slip is to overshoot by one, and `back` lies just there.
            self._offer_groups(heading=hexagon)
        elif chosen == MORE:
            self._page = (self._page + 1) % len(self._pages)
            self._offer_groups()
        else:
            self.restart(typed(self.text, chosen))

    def _offer_groups(self, heading: int | None = None) -> None:
        page = self._pages[self._page]
        self._is_spread = False
        self._held = [page[_GROUP * hexagon :][:_GROUP] for hexagon in range(HEXAGONS)]
        if heading is None:
            heading = page.index(max(page.removesuffix(MORE), key=self._mass)) // _GROUP
        self._pose([self._option(group) for group in self._held], heading)

    def _spread(self, group: str, ahead: int) -> None:
        """The likeliest symbol goes straight ahead, and the rest clockwise by rank."""
        by_rank = sorted(group, key=self._mass, reverse=True) + [""] * (HEXAGONS - len(group))
        self._is_spread = True
        self._held = [by_rank[hexagon - ahead] for hexagon in range(HEXAGONS)]
        options = [self._option(symbol) for symbol in self._held]
        options[ahead - 1] = self._back
        self._pose(options, ahead)

    def _pose(self, options: list[Option], heading: int) -> None:
        self._question = Question(
            tuple(options), even_prior(options), Arrangement.HEXAGONS, heading=heading
        )

    def _option(self, symbols: str) -> Option:
        if not symbols:
            return OUT_OF_USE
        reached = "".join(map(self._reached_by, symbols))
        meaning = Meaning.ITEM if len(reached) == 1 else Meaning.RANGE
        return Option(" ".join(map(glyphs, symbols)), meaning, tuple(reached))

    def _mass(self, symbol: str) -> float:
        return sum(self._masses[reached] for reached in self._reached_by(symbol))

    def _reached_by(self, symbol: str) -> str:
        if symbol != MORE:
            return symbol
        return "".join(other for other in self._masses if other not in self._pages[self._page])
