import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.decoding.cross_validation import best_rule
from lumispell.decoding.stopping import StoppingRule, with_lapses

RULE = StoppingRule(presence=2.1, lead=3.1, earliest=1.0)
ratios = st.lists(st.integers(-30, 900).map(lambda tenths: tenths / 4), min_size=2, max_size=8)


@given(ratios, st.sampled_from([0.5, 1.0, 3.0]))
def test_rehearsal_applies_the_rule_that_runs_live(values, seconds):
    scores = np.array(values)
    live = RULE.answer(scores, np.ones(len(scores)), seconds)
    assert RULE.choices(scores, np.array(seconds)) == (-1 if live is None else live)


def test_the_prior_shortens_the_wait_but_never_answers_alone():
    likely, hint = np.array([0.998, 0.001, 0.001]), np.array([2.5, 0.0, 0.0])
    assert RULE.answer(hint, np.ones(3), 2) is None
    assert RULE.answer(hint, likely, 2) == 0
    assert RULE.answer(np.zeros(3), likely, 2) is None
    assert RULE.answer(np.array([0.0, 4.0, 0.0]), likely, 2) == 1


@given(ratios)
def test_lapses_keep_the_total_and_rule_nothing_out(values):
    softened = with_lapses(np.array(values))
    assert np.logaddexp.reduce(softened) == pytest.approx(np.logaddexp.reduce(values))
    assert np.ptp(softened) < 7


def test_someone_who_is_restless_at_rest_needs_more_evidence():
    intended, seconds = np.array([0, 1, -1]), np.full((3, 1), 2.0)
    calm, restless = (
        best_rule(RULE, np.array([[[20, 0]], [[0, 20]], [[rest, 0.0]]]), seconds, intended)
        for rest in (0.0, 4.5)
    )
    assert calm == RULE
    assert restless.presence > RULE.presence + 1
