"""A belief about the whole message: a lazily grown prefix tree, with the text as its cursor.

A node holds its children's shares. An answer scales everything outside the cursor alike, so that
is one number, and the nodes behind the cursor are brought up to date only when it retreats. The
cost of an answer therefore does not depend on the length of the text.
"""

from collections import OrderedDict, deque
from collections.abc import Mapping
from copy import copy

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.symbols import END
from lumispell.spelling.adaptive.symbol_prior import SymbolPrior
from lumispell.spelling.adaptive.tuning import Tuning

MOST_NODES = 512
"""Beyond this the node that has been left longest goes back to what the model says."""

_KEY_LENGTH = 48
"""Characters that name a node, so that its cost does not grow with the text."""
_LEAST_MASS = 1e-7
"""Rejected stays rejected, but never so firmly that a change of mind cannot bring it back."""
_SURE = 0.9
"""The share of the belief that counts as more than a guess. A judgement."""
_USUAL_BLAME = 0.7
"""For a symbol with no history: if a text is wrong, its last symbol most often is."""


class Belief:
    """The probability of every possible message, and the text on show. The method is our own."""

    def __init__(self, forecast: SymbolPrior, tuning: Tuning, text: str = "") -> None:
        self.text = text
        self.guessed = 0
        """How many characters at the end of the text no answer has yet borne out."""
        self._prior = forecast
        self._tuning = tuning
        self._nodes: OrderedDict[tuple[int, str], Floats] = OrderedDict()
        # For each symbol shown: if the text is wrong by then, the chance that it is at fault.
        self._blame: deque[float] = deque(maxlen=MOST_NODES)
        self.masses = forecast.after(text)
        """By slot: that the text is wrong, and then that it goes on with each symbol."""
        self._keep_everything_possible()

    @property
    def word(self) -> str:
        """The part of the last word that is on show."""
        tail = self.text[-_KEY_LENGTH:]
        return tail[len(tail.rstrip(self._prior.predictor.alphabet.letters + "'")) :]

    @property
    def expects_end(self) -> bool:
        """Whether END is sure enough to appear."""
        return bool(self.masses[self._prior.slot_of[END]] >= _SURE)

    def snapshot(self) -> "Belief":
        """A copy that later answers to this one leave as it is."""
        twin = copy(self)
        twin._nodes, twin._blame = self._nodes.copy(), self._blame.copy()
        twin.masses = self.masses.copy()
        return twin

    def shares_after(self, prefix: str) -> Floats:
        """P(next symbol | the message starts with `prefix`), for a prefix other than the text."""
        known = self._nodes.get(_key(prefix))
        return self._prior.after(prefix) if known is None else known

    def update(self, by_slot: Floats, by_word: Mapping[str, float], may_end: bool = True) -> None:
        """Bayes' rule. A word, named by its missing letters, overrides its first letter's slot."""
        chosen = self.text[: len(self.text) - self.guessed]
        shown, named = self.text, self._singled_out(by_slot, by_word)
        for rest, likelihood in by_word.items():
            self._scale_word(rest, likelihood / by_slot[self._prior.slot_of[rest[0]]])
        self.masses = self.masses * by_slot
        self.masses /= self.masses.sum()
        while self.text and self.masses[0] > self._tuning.retreat:
            self._retreat()
        while (slot := self._next_slot()) and (may_end or self._prior.slots[slot] != END):
            self._advance(slot)
            if self.text.endswith(END):
                break
        kept = max(self._agreeing(chosen), min(self._agreeing(shown), self._sure_length()))
        if (with_named := self._agreeing(shown + named)) > len(shown):
            kept = with_named
        self.guessed = 0 if self.text.endswith(END) else len(self.text) - kept
        self._keep_everything_possible()

    def reopen(self) -> None:
        """Take back the END that closes the text.

        Either it came up on the way to a rarer symbol, or the person has thought of more to say.
        Forgetting the answers so far would lead the first back to END for ever.
        """
        self.masses[0], self.masses[1:] = 1, self.masses[1:] * _LEAST_MASS
        self._retreat()
        self.masses = (self.masses + self._prior.after(self.text)) / 2
        self._keep_everything_possible()

    def _singled_out(self, by_slot: Floats, by_word: Mapping[str, float]) -> str:
        """The word or the symbol that the answer favoured over all others, if there is one."""
        rest = max(by_word, key=by_word.__getitem__, default="")
        if rest and by_word[rest] > by_slot.max():
            return rest + " "
        best = np.flatnonzero(by_slot == by_slot.max())
        return self._prior.slots[best[0]] if len(best) == 1 else ""

    def _agreeing(self, other: str) -> int:
        """For how many characters the text agrees with `other`."""
        length = min(len(self.text), len(other))
        while not self.text.startswith(other[:length]):
            length -= 1
        return length

    def _sure_length(self) -> int:
        """The length of the longest start of the text of which the belief is sure."""
        length, doubt = len(self.text), float(self.masses[0])
        for blame in reversed(self._blame):
            if doubt <= 1 - _SURE:
                break
            length, doubt = length - 1, doubt * (1 - blame)
        return length

    def _scale_word(self, rest: str, factor: float) -> None:
        slot_of = self._prior.slot_of
        factors = 1 + (factor - 1) * self._prior.endings
        for length in range(len(rest), 0, -1):
            prefix = self.text + rest[:length]
            shares = self.shares_after(prefix) * factors
            self._store(prefix, shares)
            factors = np.ones(len(shares))
            factors[slot_of[prefix[-1]]] = shares.sum()
        self.masses = self.masses * factors

    def _next_slot(self) -> int | None:
        slot = int(self.masses[1:].argmax()) + 1
        mass, symbol = self.masses[slot], self._prior.slots[slot]
        if mass <= self._tuning.advance:
            return None
        # Neither the end nor an obscenity may come up on a mere guess.
        if mass < _SURE and (
            symbol == END or not self._prior.predictor.may_complete(self.word + symbol)
        ):
            return None
        return slot

    def _advance(self, slot: int) -> None:
        masses = self.masses
        outside = max(1 - masses[slot], _LEAST_MASS)
        self._blame.append(max(1 - masses[0] / outside, _LEAST_MASS))
        masses[0] = 0
        self._store(self.text, masses)
        self.text += self._prior.slots[slot]
        self.masses = self.shares_after(self.text) * (1 - outside)
        self.masses[0] = outside

    def _retreat(self) -> None:
        outside, self.masses[0] = self.masses[0], 0
        self._store(self.text, self.masses)
        self.text, symbol = self.text[:-1], self.text[-1]
        blame = self._blame.pop() if self._blame else _USUAL_BLAME
        blamed = outside * blame if self.text else outside
        # A draft may hold a symbol from another alphabet, which has no slot to go back to.
        slot = self._prior.slot_of.get(symbol, 0)
        masses = self.shares_after(self.text).copy()
        masses[slot] = 0
        masses *= blamed / masses.sum()
        masses[slot] = 1 - outside
        masses[0] = outside - blamed
        self.masses = masses / masses.sum()

    def _keep_everything_possible(self) -> None:
        masses = np.maximum(self.masses, _LEAST_MASS)
        masses[0] = max(masses[0], self._tuning.delete_floor) if self.text else 0
        self.masses = masses / masses.sum()

    def _store(self, prefix: str, masses: Floats) -> None:
        shares = masses / masses.sum()
        np.maximum(shares[1:], _LEAST_MASS, out=shares[1:])
        key = _key(prefix)
        self._nodes[key] = shares
        self._nodes.move_to_end(key)
        if len(self._nodes) > MOST_NODES:
            self._nodes.popitem(last=False)


def _key(prefix: str) -> tuple[int, str]:
    return len(prefix), prefix[-_KEY_LENGTH:]
