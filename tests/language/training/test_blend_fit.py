import numpy as np
import pytest

from lumispell.language.training.blend_fit import fit, held_out_counts, surprise
from lumispell.language.training.blending import Blend, exclude_updates, fixed_blend, probabilities
from lumispell.language.training.ngrams import count_grams
from tests.support.sentences import ENGLISH, sentences

SYMBOLS = len(ENGLISH.learnt)
LEVELS = list(count_grams([sentences(30, seed) for seed in range(3)], ENGLISH, 8))
TEXTS = [exclude_updates(LEVELS, [row], 0.3) for row in range(2)]
SIGHTINGS = held_out_counts(LEVELS, TEXTS, row=2)
START = fixed_blend(2, 0.8, 0.1)
SLOPES = START.slopes + np.random.default_rng(0).normal(0, 0.3, START.slopes.shape)


def nats(slopes):
    return surprise(SIGHTINGS, Blend(slopes, 0.1), SYMBOLS)[0]


def test_the_gradient_matches_a_small_step():
    step = np.random.default_rng(1).normal(0, 1e-6, SLOPES.shape)
    gradient = surprise(SIGHTINGS, Blend(SLOPES, 0.1), SYMBOLS)[1]
    rise = nats(SLOPES + step) - nats(SLOPES - step)
    assert rise == pytest.approx(2 * np.sum(gradient * step), rel=1e-4)


def test_what_is_fitted_is_what_gets_stored():
    blended = probabilities(LEVELS, TEXTS, Blend(SLOPES, 0.1))
    total = -LEVELS[0].counts[2] @ np.log(blended[0])
    for grams, own, shorter in zip(LEVELS[1:], blended[1:], blended, strict=False):
        total -= grams.counts[2] @ np.log(own / shorter[grams.suffix])
    assert total == pytest.approx(nats(SLOPES))


def test_fitting_makes_the_held_out_lines_likelier():
    assert nats(fit(SIGHTINGS, START, SYMBOLS).slopes) < 0.95 * nats(START.slopes)
