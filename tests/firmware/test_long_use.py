"""The daemon's activities against the firmware's ceiling on continuous flicker."""

import pytest

from lumispell.storage.protocols.blocks import Block, StudyProtocol
from tests.support.native_box import build_native
from tests.support.native_box_line import rest_then_wake, run_protocol

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    """The ceiling is cut to 40 s here. The benchmark runs a whole night against the real one."""
    return build_native(tmp_path_factory.mktemp("native"), sanitized=False, ceiling=40)


def test_rest_goes_on_past_the_ceiling_with_no_shutdown(program):
    night = rest_then_wake(program, 100, clock_error=-0.005)
    assert night.lit_seconds > 80
    assert night.shutdowns == 0


def test_with_pauses_too_short_to_count_the_forced_rest_locks_nobody_out(program):
    assert rest_then_wake(program, 50, reading_seconds=0.3).shutdowns == 1


def test_the_longest_flicker_that_a_protocol_may_ask_for_is_shown_whole(tmp_path):
    program = build_native(tmp_path, sanitized=False)
    block = Block("long", "flicker", 590, frequency=(10,), pause=1)
    after = Block("after", "flicker", 20, frequency=(10,))
    study = run_protocol(program, StudyProtocol("longest", (block, after)), clock_error=0.005)
    assert study.lit_seconds == pytest.approx(610, abs=0.5)
    assert study.shutdowns == 0
