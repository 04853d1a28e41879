from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from lumispell.devices.headsets.boards import BoardSpec, PacketCounter
from lumispell.devices.headsets.clock_sync import floor_slope
from lumispell.devices.headsets.driver import Packets
from lumispell.devices.headsets.gap_filling import GapFiller
from lumispell.devices.headsets.reader_thread import READ_SECONDS

CYTON = BoardSpec("cyton", 0, 250, 8, PacketCounter(256))
UNCOUNTED = BoardSpec("other", 9, 250, 8)


def stream(seconds, board=CYTON, rate=250.0, burst=0.016, lost=(), stall=(0, 0), counters=None):
    """Sample n has the value n and is taken at 100 + n / rate. Reads come a little late."""
    random, timeline = np.random.default_rng(1), GapFiller(board, sync=True)
    numbers = np.setdiff1d(np.arange(int(seconds * rate)), lost)
    counters = numbers % 256 if counters is None else counters[numbers]
    packets = Packets(counters, numbers[None].astype(float), numbers // 100 % 2 == 1)
    delivered = np.ceil(numbers / rate / burst) * burst
    stretches, now, taken = [], 0.0, 0
    while taken < len(numbers):
        now += READ_SECONDS + random.exponential(0.002)
        if not stall[0] <= now < stall[1]:
            upto = np.searchsorted(delivered, now)
            stretches.append(timeline.place(packets[taken:upto], 100 + now))
            taken = upto
    return timeline, [stretch for stretch in stretches if stretch]


def timing_errors(stretches, rate):
    return np.array([s.end - (100 + (s.eeg[0, -1] + 1) / rate) for s in stretches])


def misplacement(stretches):
    """How far each sample is from where counting columns puts it."""
    values = np.hstack([stretch.eeg[0] for stretch in stretches])
    return values - values[0] - np.arange(len(values))


@given(st.integers(0, 2**32), st.integers(2, 40))
def test_the_floor_is_the_optimum_of_its_linear_programme(seed, count):
    random = np.random.default_rng(seed)
    x = np.cumsum(random.uniform(0.1, 1, count))
    y = 3 * x + random.exponential(1, count)
    best = linprog([-1, -x.mean()], np.c_[np.ones(count), x], y, bounds=(None, None))
    slope = floor_slope(x, y)
    assert np.min(y - slope * x) + slope * x.mean() == pytest.approx(-best.fun)


@pytest.mark.parametrize("error", [-0.005, 0, 0.005])
@pytest.mark.parametrize(
    ("burst", "at_first", "later"), [(0.016, 0.015, 0.003), (0.5, 0.06, 0.008)]
)
def test_times_and_rate_are_right_from_the_start(error, burst, at_first, later):
    rate = 250 * (1 + error)
    timeline, stretches = stream(70, rate=rate, burst=burst)
    errors = np.abs(timing_errors(stretches, rate))
    assert stretches[0].start < 100.7
    assert errors.max() < at_first
    assert errors[len(errors) // 2 :].max() < later
    assert max(abs(stretch.rate / rate - 1) for stretch in stretches) < 0.008
    assert timeline.clock.measured
    assert timeline.clock.rate == pytest.approx(rate, rel=2e-4)
    for earlier, following in pairwise(stretches):
        assert following.first == earlier.first + earlier.count
        assert abs(following.start - earlier.end) < 0.011 * following.count / rate


@pytest.mark.parametrize("length", [1, 7, 254, 257, 300, 600])
def test_a_gap_is_filled_to_its_length_even_if_the_counter_wraps(length):
    timeline, stretches = stream(10, lost=range(1000, 1000 + length))
    assert np.nanmax(np.abs(misplacement(stretches))) == 0
    assert timeline.lost == np.isnan(misplacement(stretches)).sum() == length


def test_a_gap_of_exactly_one_round_is_made_good_soon_after():
    timeline, stretches = stream(12, lost=range(1000, 1256))
    assert timeline.lost == 256
    assert misplacement(stretches)[-1] == 0
    assert abs(timing_errors(stretches, 250)[-1]) < 0.01


@pytest.mark.parametrize("board", [CYTON, UNCOUNTED])
def test_a_stream_that_is_held_up_loses_nothing(board):
    timeline, stretches = stream(12, board, stall=(5, 7.3))
    assert timeline.lost == 0
    assert np.abs(timing_errors(stretches, 250)).max() < 0.015


@pytest.mark.parametrize("begin", [500, 5000])
def test_a_board_with_no_counter_has_its_losses_told_by_time(begin):
    timeline, stretches = stream(40, UNCOUNTED, lost=range(begin, begin + 100))
    assert timeline.lost == pytest.approx(100, abs=5)
    assert abs(timing_errors(stretches, 250)[-1]) < 0.02
    assert timeline.clock.rate == pytest.approx(250, rel=1e-3)


@pytest.mark.parametrize(
    "round_of_ids",
    [np.repeat(np.arange(100, 200), 2), np.r_[0, np.repeat(np.arange(101, 201), 2)]],
    ids=["firmware 3", "firmware 2"],
)
def test_a_ganglion_counts_in_pairs(round_of_ids):
    counters = np.tile(round_of_ids, 20)
    lost = np.flatnonzero(counters == 150)[4:8]
    ganglion = BoardSpec("ganglion", 1, 200, 4, PacketCounter(100, 2))
    timeline, stretches = stream(10, ganglion, 200, lost=lost, counters=counters)
    assert timeline.lost == 4
    assert np.nanmax(np.abs(misplacement(stretches))) == 0


def test_a_loss_makes_no_edge_on_the_sync_line():
    _, stretches = stream(4, lost=[*range(520, 540), *range(620, 640)])
    levels = np.hstack([stretch.sync for stretch in stretches])
    numbers = stretches[0].eeg[0, 0] + np.arange(len(levels))
    assert np.array_equal(levels, numbers // 100 % 2 == 1)


def test_after_the_process_stood_still_for_an_hour_the_stream_begins_anew():
    timeline, stretches = stream(3)
    numbers, later = np.arange(5, 400), []
    packets = Packets(numbers % 256, numbers[None] * 1.0, numbers < 0)
    for begin in range(0, len(numbers), 12):
        later.append(timeline.place(packets[begin : begin + 12], 3700 + begin / 250))
    later = [stretch for stretch in later if stretch]
    assert later[0].first == 0 < stretches[-1].first
    assert later[0].start == pytest.approx(3700.6, abs=0.1)
    assert timeline.lost == 0
