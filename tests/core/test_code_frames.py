import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.code_frames import FrameCounter


@given(st.lists(st.floats(0, 0.3), max_size=20), st.floats(2, 120))
def test_each_frame_is_reported_once_and_not_before_it_begins(steps, rate):
    counter, now, frames = FrameCounter(3, 10.0, rate), 9.9, []
    for step in steps:
        now += step
        if shown := counter.until(now):
            assert shown.times == pytest.approx([10 + frame / rate for frame in shown.frames])
            assert shown.times[-1] - 1e-9 <= shown.until < shown.times[-1] + 1 / rate + 1e-9
            frames += shown.frames
    assert frames == list(range(len(frames)))


def test_the_count_follows_an_output_that_runs_late():
    counter = FrameCounter(1, 0.0, 60)
    counter.until(4.19)
    counter.came_round(4.203, 126)
    shown = counter.until(4.21)
    assert (shown.frames, shown.times) == ((252,), pytest.approx((4.203,)))
