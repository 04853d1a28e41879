"""Puts the best query as a question, and feeds the answer to the belief."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from lumispell.core.question import Meaning, Option, Question
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END
from lumispell.language.predictor import Predictor
from lumispell.spelling.adaptive.belief import Belief
from lumispell.spelling.adaptive.completions import completions
from lumispell.spelling.adaptive.queries import Query, QueryChooser
from lumispell.spelling.adaptive.symbol_prior import WORD_ENDINGS, SymbolPrior
from lumispell.spelling.adaptive.target_selection import lit_targets, with_only
from lumispell.spelling.adaptive.tuning import TUNED, Tuning
from lumispell.spelling.labels import OUT_OF_USE, glyphs, other_option, run_option
from lumispell.spelling.priors import hedged_prior
from lumispell.spelling.user_model import UserModel

_CACHED_OPTIONS = 256


class AdaptiveSpeller:
    def __init__(self, predictor: Predictor, user: UserModel, tuning: Tuning = TUNED) -> None:
        self._tuning = tuning
        self._targets = user.targets
        self._lit = lit_targets(user.hedged(tuning.slip), tuning.least_use)
        self._user = with_only(user, self._lit).hedged(tuning.slip)
        self._prior = SymbolPrior(predictor, tuning.end_share)
        self._chooser = QueryChooser(self._user, self._prior.slots)
        self._other = other_option(predictor.alphabet)
        self._run = lru_cache(_CACHED_OPTIONS)(partial(run_option, alphabet=predictor.alphabet))
        self._belief = Belief(self._prior, tuning)
        self._asked: tuple[Query, Question] | None = None

    @property
    def text(self) -> str:
        return self._belief.text

    def restart(self, text: str = "") -> None:
        if self.text == text + END:
            self._belief.reopen()
        else:
            self._belief = Belief(self._prior, self._tuning, text)
        self._asked = None

    def question(self) -> Question:
        return self._current()[1]

    def observe(self, evidence: Evidence) -> None:
        query, _ = self._current()
        if evidence.answer not in self._lit:
            return
        answer = self._lit.index(evidence.answer)
        among_lit = replace(evidence, targets=evidence.targets[self._lit], answer=answer)
        likelihoods = self._user.likelihoods(among_lit)
        by_word = {rest: float(likelihoods[target]) for rest, target in query.words.items()}
        self._belief.update(likelihoods[query.owners], by_word)
        self._asked = None

    def _current(self) -> tuple[Query, Question]:
        if self._asked is None:
            belief = self._belief
            words = completions(belief, self._prior, self._tuning.least_word)
            query = self._chooser.best(belief.masses, words, word_start=not belief.word)
            self._asked = query, self._question(query)
        return self._asked

    def _question(self, query: Query) -> Question:
        options, prior = [OUT_OF_USE] * self._targets, np.zeros(self._targets)
        for target, option in zip(self._lit, self._options(query), strict=True):
            options[target] = option
        prior[self._lit] = hedged_prior(query.masses)
        return Question(tuple(options), prior)

    def _options(self, query: Query) -> tuple[Option, ...]:
        symbols = [""] * self._user.targets
        owned = list(zip(self._prior.slots, query.owners.tolist(), strict=True))
        for symbol, target in owned if self.text else owned[1:]:
            symbols[target] += symbol
        words = {target: rest for rest, target in query.words.items()}
        options = []
        for target, run in enumerate(symbols):
            if target in words:
                options.append(self._word(words[target]))
            elif query.is_list and target == len(symbols) - 1:
                options.append(self._other)
            elif any(rest[0] == run for rest in query.words):
                # The dots say that this letter is for any word but the ones on offer.
                options.append(replace(self._run(run), label=glyphs(run) + "…"))
            else:
                options.append(self._run(run))
        return tuple(options)

    def _word(self, rest: str) -> Option:
        continuations = tuple(rest + ending for ending in WORD_ENDINGS)
        return Option(glyphs(f"{self._belief.word}{rest} "), Meaning.ITEM, continuations)
