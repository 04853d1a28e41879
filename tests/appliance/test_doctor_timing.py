import pytest

from lumispell.appliance.doctor.diagnosis import Level, judge_box
from lumispell.appliance.doctor.timing import judge_timing
from tests.support.whole_kit import measured_sync

BOX = {"clock_scatter": 0.0003, "sync": None}
WIRED = {**BOX, "sync": {"lag": 0.012, "error": 0.0012, "seen": 20, "missed": 1}}
CUT = {**BOX, "sync": {"lag": None, "error": None, "seen": 0, "missed": 12}}
SCREEN = {"flicker": True, "refresh": 60.0, "vsync": True, "jitter_ms": 0.5}


@pytest.mark.parametrize(
    ("box", "display", "sync", "level", "words"),
    [
        (BOX, {"flicker": False}, False, Level.OK, "0.3 ms, by the LED box's clock"),
        (WIRED, None, True, Level.OK, "1.2 ms, by the sync line. The EEG lags by 12.0 ms"),
        (WIRED, SCREEN, True, Level.OK, "1.3 ms"),
        (None, {**SCREEN, "vsync": False}, False, Level.WARNING, "4.8 ms"),
        (CUT, None, True, Level.WARNING, "saw 0 of 12"),
        (None, SCREEN, True, Level.WARNING, "No LED box"),
        (None, {"connected": False}, False, Level.SKIPPED, "No stimulus"),
    ],
)
def test_the_timing_error_is_reported(box, display, sync, level, words):
    finding = judge_timing(box, display, sync)
    assert finding.level is level
    assert words in finding.detail


def test_a_relay_that_the_firmware_cannot_work_as_it_is_set_fails():
    old = {"connected": True, "stopped": False, "firmware": "1.0.0", "protocol": 1}
    assert judge_box({**old, "relay": "call"}).level is Level.OK
    assert judge_box({**old, "relay": "alarm"}).level is Level.FAILED


@pytest.mark.slow
def test_a_late_headset_is_measured_through_the_sync_line_in_the_dark(tmp_path):
    sync, last_lit = measured_sync(tmp_path, radio_seconds=0.04)
    assert sync["seen"] >= 10
    assert sync["lag"] == pytest.approx(0.04, abs=0.012)
    assert last_lit < 0
