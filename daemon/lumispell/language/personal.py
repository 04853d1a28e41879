"""Learns one person's words and turns of phrase, on top of a general model.

Each word is taken to come either from the general model or from the person's own texts: from all
their words, or from those that followed the last word or the last two. The letters so far shift
the odds between these sources. So a name that the general model finds absurd is nearly certain
after a letter or two, and a word never written before costs only the general model's lost share.
"""

from bisect import bisect_left, insort
from collections import deque
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lumispell.core.arrays import Floats
from lumispell.core.symbols import END
from lumispell.language.alphabet import Alphabet
from lumispell.language.extras import plain_context
from lumispell.language.predictor import Predictor

MOST_CHARACTERS = 40_000
"""Of messages, of which the oldest are forgotten first; and as many again of lasting texts."""

_CACHED = 128
_LONGEST_WORD = 32
_HEAD = 32
"""Characters looked at before the word being written."""
_MOST_PERSONAL = 0.98
_LAST = chr(0x10FFFF)
"""Sorts after every letter."""
# For 0, 1 and 2 words of context: a source seen n times takes most * n / (n + half) of the rest.
_SHARES = ((0.02, 4.0), (0.04, 4.0), (0.25, 5.0))


class _Source(NamedTuple):
    """The stored runs of words that begin with `lead` and then the word so far."""

    lead: str
    weight: float


class PersonalModel:
    """A `Predictor`. `texts` are messages, oldest first; `lasting` ones are never forgotten."""

    def __init__(self, base: Predictor, texts: Sequence[str], lasting: Sequence[str] = ()) -> None:
        self._base = base
        self._letters = base.alphabet.letters
        self._messages = deque(self._newest(texts))
        self._characters = sum(map(len, self._messages))
        self._runs = sorted(
            run for text in (*self._newest(lasting), *self._messages) for run in _runs_of(text)
        )
        self._mix = lru_cache(_CACHED)(self._compute)

    @property
    def alphabet(self) -> Alphabet:
        return self._base.alphabet

    def learn(self, text: str) -> None:
        for message in self._newest([text]):
            self._messages.append(message)
            self._characters += len(message)
            for run in _runs_of(message):
                insort(self._runs, run)
        while self._characters > MOST_CHARACTERS:
            oldest = self._messages.popleft()
            self._characters -= len(oldest)
            for run in _runs_of(oldest):
                del self._runs[bisect_left(self._runs, run)]
        self._mix.cache_clear()

    def predict(self, message: str) -> Floats:
        tail = message[-_HEAD - _LONGEST_WORD :].replace("'", "")
        head = tail.rstrip(self._letters)
        word = tail[len(head) :]
        if not self._runs or len(word) > _LONGEST_WORD or head[-1:] not in ("", " "):
            return self._base.predict(message)
        return self._mix(head[-_HEAD:], word)[0]

    def may_complete(self, word: str) -> bool:
        return all(
            self._base.may_complete(part) or self.has_written(part)
            for part in self.alphabet.normalise(word).split()
        )

    def _newest(self, texts: Sequence[str]) -> list[str]:
        """The last of `texts` that fit the bound, normalised."""
        kept, room = [], MOST_CHARACTERS
        for text in reversed(texts):
            if message := self.alphabet.normalise(text[:MOST_CHARACTERS])[:MOST_CHARACTERS]:
                room -= len(message)
                if room < 0:
                    break
                kept.append(message)
        return kept[::-1]

    def _compute(self, head: str, word: str) -> tuple[Floats, list[_Source]]:
        """The prediction, and the personal sources that `word` has not ruled out."""
        sources = self._sources_within(head, word) if word else self._sources_after(head)
        general = self._base.predict(head + word)
        if not sources:
            return general, sources
        prediction = general * (1 - sum(source.weight for source in sources))
        for lead, weight in sources:
            self._add_followers(prediction, lead + word, weight, general)
        prediction.setflags(write=False)
        return prediction, sources

    def _sources_after(self, head: str) -> list[_Source]:
        context = plain_context(head if len(head) == _HEAD else END + head)
        words = context.replace(END, END + " ").split(" ")[:-1]
        sources, rest = [], 1.0
        for length in range(min(len(words), len(_SHARES) - 1), -1, -1):
            lead = "".join(f"{word} " for word in words[len(words) - length :])
            if seen := self._count(lead):
                most, half = _SHARES[length]
                sources.append(_Source(lead, rest * most * seen / (seen + half)))
                rest -= sources[-1].weight
        return sources

    def _sources_within(self, head: str, word: str) -> list[_Source]:
        """Bayes' rule for the word's last letter."""
        before, sources = self._mix(head, word[:-1])
        expected = float(before[self._letters.index(word[-1])])
        updated = []
        for lead, weight in sources:
            if seen := self._count(lead + word):
                out_of = self._count(lead + word[:-1])
                updated.append(_Source(lead, weight * seen / out_of / expected))
        # However sure the sources are, a new word may begin like an old one.
        excess = max(1.0, sum(source.weight for source in updated) / _MOST_PERSONAL)
        return [_Source(lead, weight / excess) for lead, weight in updated]

    def _add_followers(
        self, prediction: Floats, start: str, weight: float, general: Floats
    ) -> None:
        runs, letters = self._runs, self._letters
        at = bisect_left(runs, start + " ")
        stop = bisect_left(runs, start + _LAST, at)
        weight /= stop - at
        while at < stop:
            symbol = runs[at][len(start)]
            after = bisect_left(runs, start + symbol + _LAST, at, stop)
            if symbol == " ":
                # The word ends here; how it ends is the general model's business.
                endings = general[len(letters) :]
                prediction[len(letters) :] += endings * (weight * (after - at) / endings.sum())
            else:
                prediction[letters.index(symbol)] += weight * (after - at)
            at = after

    def has_written(self, word: str) -> bool:
        """Whether the normalised `word` is in the person's messages, names or phrases."""
        at = bisect_left(self._runs, word + " ")
        return at < len(self._runs) and self._runs[at].startswith(word + " ")

    def _count(self, start: str) -> int:
        """How many runs go on from `start` with a letter or a space."""
        return bisect_left(self._runs, start + _LAST) - bisect_left(self._runs, start + " ")


def _runs_of(message: str) -> list[str]:
    """Three words from each word on, and from the start, each word followed by a space."""
    words = [END, *message.split()]
    return [" ".join(words[at : at + len(_SHARES)]) + " " for at in range(len(words))]
