"""A headset whose timestamps are late, with the box's sync line wired to it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumispell.appliance.sync_lag import SyncLag
from lumispell.core.signals import Samples
from lumispell.core.tick import Edge, FlickerOnset, Onset, ShownFrames, Tick

RATE = 250


def ticks(rises, lag, seconds, burst=12, lost=(), wired=True):
    """Each rise starts a stimulus of 50 ms, which the box reports before its EEG has come."""
    times = np.arange(round(seconds * RATE)) / RATE
    high = np.any([(rise <= times) & (times < rise + 0.05) for rise in rises], axis=0) & wired
    eeg = np.zeros((1, len(times)))
    for start, end in lost:
        gap = (start <= times) & (times < end)
        eeg[:, gap], high[gap] = np.nan, high[np.argmax(gap) - 1]
    aligner, sent, last = SyncLag(), 0, 0.0
    for now in np.arange(0.05, seconds, 0.05):
        new = [(at, rise) for at, rise in enumerate(rises) if last <= rise < now]
        come = max(0, int((now - lag) * RATE)) // burst * burst
        samples = Samples(eeg[:, sent:come], sent, sent / RATE + lag, RATE, high[sent:come])
        yield aligner.align(
            Tick(
                now,
                samples if come > sent else None,
                onsets=tuple(Onset(*each) for each in new),
                edges=tuple(Edge("sync", True, rise) for _, rise in new),
                flicker_onsets=tuple(FlickerOnset(rise) for _, rise in new),
                shown=tuple(ShownFrames(at, (0,), (rise,), now) for at, rise in new),
            )
        )
        sent, last = come, now


@settings(max_examples=25, deadline=None)
@given(st.floats(0, 0.09), st.floats(0.125, 0.4), st.sampled_from([1, 12, 125]))
def test_every_code_is_placed_within_a_sample_from_the_first_on(lag, pace, burst):
    rises = 1 + pace * np.arange(8)
    run = list(ticks(rises, lag, rises[-1] + 1, burst))
    onsets = [shown.times[0] for tick in run for shown in tick.shown]
    assert onsets == pytest.approx(rises + lag, abs=0.51 / RATE)
    assert (run[-1].sync.seen, run[-1].sync.missed) == (8, 0)
    assert run[-1].sync.error < 0.8 / RATE


def test_flashes_and_flicker_are_moved_alike():
    (last,) = [tick for tick in ticks([1.0, 2.01], 0.03, 3) if tick.onsets][1:]
    assert last.onsets[0].time == last.flicker_onsets[0].time == pytest.approx(2.04, abs=0.003)


def test_a_rise_among_lost_samples_is_missed_and_not_mistimed():
    rises = 1.001 + 0.125 * np.arange(4)
    *_, last = ticks(rises, 0.02, 3, lost=[(1.1, 1.15), (1.24, 1.31)])
    assert (last.sync.seen, last.sync.missed) == (2, 2)
    assert last.sync.lag == pytest.approx(0.02, abs=0.002)


def test_a_broken_wire_holds_up_only_the_first_code_and_moves_nothing():
    run = list(ticks([1.01, 2.01], 0.02, 3, wired=False))
    shown = [(tick.now, each.times[0]) for tick in run for each in tick.shown]
    assert np.allclose(shown, [(1.35, 1.01), (2.05, 2.01)], atol=[0.06, 0])
    assert (run[-1].sync.lag, run[-1].sync.missed) == (None, 2)


def test_without_the_wire_a_tick_is_left_as_it_is():
    shown = (ShownFrames(1, (0,), (1.0,), 1.0),)
    edges = (Edge("sync", True, 1.0),)
    tick = Tick(1.0, Samples(np.zeros((1, 5)), 0, 0.9, RATE), edges=edges, shown=shown)
    assert SyncLag().align(tick) is tick
