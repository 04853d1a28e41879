"""Writes one key at a time, and tells the decoder which keys to expect."""

from collections.abc import Mapping, Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.question import Arrangement, Meaning, Option, Question
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE, END
from lumispell.language.alphabet import DIGITS
from lumispell.language.predictor import Predictor
from lumispell.spelling.adaptive.belief import Belief
from lumispell.spelling.adaptive.completions import Completion, completions
from lumispell.spelling.adaptive.symbol_prior import SymbolPrior
from lumispell.spelling.adaptive.tuning import TUNED
from lumispell.spelling.keyboard.keys import WORD_SLOTS, KeyLayout
from lumispell.spelling.keyboard.readings import Readings
from lumispell.spelling.keyboard.word_choice import best_words

# Shares of the prior, all judgements. Delete has the first at any time, and the second after a
# delete, since they come in runs. Each permanent key has the third.
_DELETE, _DELETE_AGAIN, _ACTION = 0.03, 0.4, 0.004
# The share that is spread over all keys, so that the rarest costs about a second more at most.
_EVEN = 0.05
# The share for a digit, once the digits have been asked for.
_DIGIT_ASKED_FOR = 0.8
# What is left of its chance to a letter that was just deleted, and to a word that was passed over.
_REJECTED = 0.25
# Less likely words are not worth a look, and looking for them takes time.
_LEAST_WORD = 0.01
# Punctuation that takes the place of the space which came with a word.
_CLOSING = ".,?!"


class KeyboardSpeller:
    """A fixed keyboard. The language model shortens the wait for a key, and never types ahead."""

    def __init__(self, predictor: Predictor, seconds: float, label_seconds: float = 0.0) -> None:
        """A selection takes `seconds`, and `label_seconds` more for each new word to read."""
        self.label_seconds = label_seconds
        self._seconds = seconds
        self._keys = KeyLayout(predictor.alphabet)
        self._model = SymbolPrior(predictor, TUNED.end_share)
        self.restart()

    @property
    def text(self) -> str:
        return self._readings.text

    @property
    def guessed(self) -> int:
        return self._readings.guessed

    def restart(self, text: str = "") -> None:
        self._readings = Readings(text)
        self._asked: Question | None = None
        self._offered = [""] * WORD_SLOTS
        self._passed_over: set[str] = set()
        self._deleted = ""
        """The first symbol that the last selection took away, if it was a delete."""
        self._completed = ""
        """What the last selection added, if it was a word."""
        self._used_slot = -1
        self._wants_digits = False

    def question(self) -> Question:
        if self._asked is None:
            self._asked = self._ask()
        return self._asked

    def observe(self, evidence: Evidence) -> None:
        asked, answer = self.question(), evidence.answer
        if answer is None or not asked.prior[answer]:
            return
        option, text = asked.options[answer], self.text
        written = option.continuations[0]
        if option.meaning is Meaning.ACTION:
            return
        if option.meaning is Meaning.RANGE:
            self._wants_digits, self._asked = True, None
        elif written == DELETE:
            # A word goes as it came, in one step.
            kept = text[: -max(1, len(self._completed))]
            self.restart(kept)
            self._deleted = text[len(kept) :][:1]
        elif len(written) > 1:
            self.restart(text + written)
            self._completed, self._used_slot = written, answer - self._keys.top
        elif written == END:
            self.restart(text + END)
        elif self._completed and written in _CLOSING:
            self.restart(text[:-1] + written)
        else:
            self._type(asked, evidence)

    def _type(self, asked: Question, evidence: Evidence) -> None:
        """The answer was one symbol, and the others' likelihoods keep other readings alive."""
        options, prior = asked.options, asked.prior
        likelihoods = np.exp(evidence.targets - evidence.targets.max())
        keys = {
            option.continuations[0]: key
            for key, option in enumerate(options)
            if option.meaning is Meaning.ITEM and option.label and len(option.continuations[0]) == 1
        }
        del keys[DELETE], keys[END]
        shown = self.text

        def predict(text: str) -> dict[str, float]:
            shares = prior if text == shown else self._by_key(self._chances(text), options)
            return {symbol: float(shares[key]) for symbol, key in keys.items()}

        self._readings.extend({s: float(likelihoods[key]) for s, key in keys.items()}, predict)
        in_word = self.text[-1].isalpha()
        self._passed_over = self._passed_over | set(self._offered) if in_word else set()
        self._asked, self._deleted, self._completed, self._wants_digits = None, "", "", False

    def _ask(self) -> Question:
        text, keys = self.text, self._keys
        chances = self._chances(text)
        if self._completed:
            before = self._chances(text[:-1])
            chances |= {mark: max(chances[mark], before[mark]) for mark in _CLOSING}
        if self._deleted in chances:
            chances[self._deleted] *= _REJECTED
        if self._wants_digits:
            chances = {symbol: (1 - _DIGIT_ASKED_FOR) * share for symbol, share in chances.items()}
            chances |= dict.fromkeys(DIGITS, _DIGIT_ASKED_FOR / len(DIGITS))
        rests: list[str] = []
        words: dict[str, float] = {}
        if self._wants_digits or text[-1:].isdigit():
            self._offered, options = [""] * WORD_SLOTS, keys.with_digits()
        else:
            begun, words = self._words(chances)
            rests = [word[len(begun) :] for word in self._offered]
            options = keys.with_words(begun, rests)
            for rest, mass in words.items():
                chances[rest[0]] = max(0.0, chances[rest[0]] - mass)
        prior = self._by_key(chances, options, [words.get(rest, 0.0) for rest in rests])
        prior[keys.actions] = _ACTION
        delete = _DELETE_AGAIN if self._deleted else _DELETE + self._readings.doubt
        if text:
            prior *= 1 - min(delete, 0.5)
            prior[keys.symbols.index(DELETE)] = min(delete, 0.5)
        return Question(
            options, prior / prior.sum(), Arrangement.KEYBOARD, instruction=keys.instruction
        )

    def _chances(self, text: str) -> dict[str, float]:
        return dict(zip(self._model.slots, self._model.after(text).tolist(), strict=True))

    def _by_key(
        self, chances: Mapping[str, float], options: Sequence[Option], words: Sequence[float] = ()
    ) -> Floats:
        shares = np.array(
            [sum(chances.get(symbol, 0.0) for symbol in option.continuations) for option in options]
        )
        shares[self._keys.top : self._keys.top + len(words)] = words
        in_use = np.array([bool(option.label) for option in options])
        return np.asarray((1 - _EVEN) * shares / shares.sum() + _EVEN * in_use / in_use.sum())

    def _words(self, chances: dict[str, float]) -> tuple[str, dict[str, float]]:
        """Fill the slots, and give the word begun and the mass of each rest on offer."""
        belief = Belief(self._model, TUNED, self.text)
        begun = belief.word
        candidates = []
        for mass, rest in completions(belief, self._model, _LEAST_WORD):
            rejected = begun + rest in self._passed_over or rest[0] == self._deleted
            candidates.append(Completion(mass * _REJECTED if rejected else mass, rest))
        known = [word[len(begun) :] for word in self._offered if word.startswith(begun)]
        chosen = best_words(
            candidates, chances, known, WORD_SLOTS, self._seconds, self.label_seconds
        )
        # A word that stays keeps its slot, so that it need not be read again.
        words = [begun + word.rest for word in chosen]
        new = iter([word for word in words if word not in self._offered])
        # The slot that was just used is filled last, so a gaze that stays there writes no more.
        for step in range(1, WORD_SLOTS + 1):
            slot = (self._used_slot + step) % WORD_SLOTS
            if self._offered[slot] not in words:
                self._offered[slot] = next(new, "")
        return begun, {word.rest: word.mass for word in chosen}
