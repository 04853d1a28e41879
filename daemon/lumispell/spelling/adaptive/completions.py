"""The words that the belief holds likely enough to offer."""

from typing import NamedTuple

from lumispell.language.vocabulary import is_real_word
from lumispell.spelling.adaptive.belief import Belief
from lumispell.spelling.adaptive.symbol_prior import SymbolPrior

LONGEST_WORD = 14
"""Anything longer cannot be read on a small screen."""


class Completion(NamedTuple):
    """A word that may be offered, and its share of the belief."""

    mass: float
    rest: str
    """The letters that are not yet on show."""


def completions(belief: Belief, forecast: SymbolPrior, least: float) -> list[Completion]:
    """Every real word with a mass of at least `least`, likeliest first.

    At most 1 / `least` prefixes of any one length can hold that much, which bounds the work.
    """
    word, letters = belief.word, forecast.predictor.alphabet.letters
    found = []
    waiting = [("", 1.0)]
    while waiting:
        rest, mass = waiting.pop()
        shares = belief.shares_after(belief.text + rest) if rest else belief.masses
        if rest and (whole := mass * float(shares @ forecast.endings)) >= least:
            found.append(Completion(whole, rest))
        if len(word) + len(rest) < LONGEST_WORD:
            enough = least / mass
            waiting += [
                (rest + letter, mass * share)
                for letter, share in zip(letters, shares[1:].tolist(), strict=False)
                if share >= enough
            ]
    predictor = forecast.predictor
    offered = (
        each
        for each in found
        if is_real_word(word + each.rest, predictor) and predictor.may_complete(word + each.rest)
    )
    return sorted(offered, reverse=True)
