"""Puts the best query as a question, and feeds the answer to the belief."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.question import Meaning, Option, Question
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END, MENU
from lumispell.language.predictor import Predictor
from lumispell.spelling.adaptive.belief import Belief
from lumispell.spelling.adaptive.completions import completions
from lumispell.spelling.adaptive.queries import Query, QueryChooser
from lumispell.spelling.adaptive.symbol_prior import WORD_ENDINGS, SymbolPrior
from lumispell.spelling.adaptive.target_selection import lit_targets, with_only
from lumispell.spelling.adaptive.tuning import TUNED, Tuning
from lumispell.spelling.labels import OUT_OF_USE, LabelTexts, key_row, run_option
from lumispell.spelling.priors import hedged_prior
from lumispell.spelling.user_model import UserModel

_CACHED_OPTIONS = 256
_MENU_ANSWERS = {2: 6, 3: 3, 4: 3}
"""By the number of lit targets: the answers running on the last that open the menu.

From five targets up it takes two. Each is the fewest that costs clearly under 3% of the rate.
"""


class AdaptiveSpeller:
    """Asks where in a fixed row the next symbol lies, and offers a few words beside it.

    The menu is the row's last key. It shares the last target until that has been chosen, and then
    has it alone, so it costs little and is always the same few answers away.
    """

    def __init__(self, predictor: Predictor, user: UserModel, tuning: Tuning = TUNED) -> None:
        alphabet = predictor.alphabet
        self.label_seconds = 0.0
        """What the person takes to read a label that has changed. IGR counts it."""
        self.menu_chosen = False
        """The last answer chose the menu. The text is as it was before they made for it."""
        self._tuning = tuning
        self._targets = user.targets
        self._lit = lit_targets(user.hedged(tuning.slip), tuning.least_use)
        self._user = with_only(user, self._lit).hedged(tuning.slip)
        self._prior = SymbolPrior(predictor, tuning.end_share)
        self._chooser = QueryChooser(self._user, self._prior.slots, tuning.overlooked)
        self._menu = MENU if tuning.quick_menu else ""
        self._row = key_row(self._prior.slots + self._menu, alphabet)
        self._instruction = LabelTexts.of(alphabet.language).instruction
        self._run = lru_cache(_CACHED_OPTIONS)(partial(run_option, alphabet=alphabet))
        self._belief = self._before_menu = Belief(self._prior, tuning)
        self._towards_menu = 0
        self._asked: tuple[Query, Question] | None = None
        self._previous: Query | None = None

    @property
    def text(self) -> str:
        return self._belief.text

    @property
    def guessed(self) -> int:
        """How many characters at the end of the text are only a guess."""
        return self._belief.guessed

    def restart(self, text: str = "") -> None:
        if self.text == text + END:
            self._belief.reopen()
        else:
            self._belief = Belief(self._prior, self._tuning, text)
        self._towards_menu, self.menu_chosen = 0, False
        self._asked = self._previous = None

    def question(self) -> Question:
        return self._current()[1]

    def observe(self, evidence: Evidence) -> None:
        query, _ = self._current()
        self.menu_chosen = False
        if evidence.answer not in self._lit:
            return
        self._asked, self._previous = None, query
        towards_menu = bool(self._menu) and evidence.answer == self._lit[-1]
        if towards_menu and self._menu_is_alone():
            # The answers on the way here were not about the text.
            self._belief, self._towards_menu, self.menu_chosen = self._before_menu, 0, True
            return
        if towards_menu and not self._towards_menu:
            self._before_menu = self._belief.snapshot()
        self._towards_menu = self._towards_menu + 1 if towards_menu else 0
        answer = self._lit.index(evidence.answer)
        among_lit = replace(evidence, targets=evidence.targets[self._lit], answer=answer)
        # Only a target that meant nothing else ends the message. Of two, neither can be that.
        end_alone = np.flatnonzero(query.owners == answer).tolist() == [len(query.owners) - 1]
        may_end = not towards_menu and (end_alone or len(self._lit) == 2)
        self._update(query, self._user.likelihoods(among_lit), may_end)

    def _update(self, query: Query, likelihoods: Floats, may_end: bool) -> None:
        by_slot, overlooked = likelihoods[query.owners], self._tuning.overlooked
        by_word = {
            rest: float(
                (1 - overlooked) * likelihoods[target]
                + overlooked * by_slot[self._prior.slot_of[rest[0]]]
            )
            for rest, target in query.words.items()
        }
        self._belief.update(by_slot, by_word, may_end)

    def _menu_is_alone(self) -> bool:
        """It is also when only the menu and the end of the message are left to tell apart."""
        enough = self._towards_menu + 1 >= _MENU_ANSWERS.get(len(self._lit), 2)
        return self._towards_menu > 0 and (enough or self._belief.expects_end)

    def _current(self) -> tuple[Query, Question]:
        if self._asked is None:
            belief = self._belief
            words = completions(belief, self._prior, self._tuning.least_word)
            self._chooser.label_seconds = self.label_seconds
            query = self._chooser.best(
                belief.masses, words, not belief.word, self._previous, self._menu_is_alone()
            )
            self._asked = query, self._question(query)
        return self._asked

    def _question(self, query: Query) -> Question:
        options, prior = [OUT_OF_USE] * self._targets, np.zeros(self._targets)
        for target, option in zip(self._lit, self._options(query), strict=True):
            options[target] = option
        masses = query.masses.copy()
        if self._menu_is_alone():
            # The menu is an ordinary answer here, and must be no slower than the others.
            masses[-1] = 1 / len(masses)
        prior[self._lit] = hedged_prior(masses / masses.sum())
        return Question(tuple(options), prior, row=self._row, instruction=self._instruction)

    def _options(self, query: Query) -> list[Option]:
        runs = [""] * self._user.targets
        owned = list(zip(self._prior.slots, query.owners.tolist(), strict=True))
        for symbol, target in owned if self._belief.text else owned[1:]:
            runs[target] += symbol
        runs[-1] += self._menu
        words = {target: rest for rest, target in query.words.items()}
        return [
            self._word(words[target]) if target in words else self._run(run)
            for target, run in enumerate(runs)
        ]

    def _word(self, rest: str) -> Option:
        """In small letters like the text, where the row has capitals."""
        continuations = tuple(rest + ending for ending in WORD_ENDINGS)
        return Option(self._belief.word + rest, Meaning.ITEM, continuations)
