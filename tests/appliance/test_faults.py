"""Faults on the real process, in real time. tests/benchmarks/bench_faults.py gives the times."""

import time
from datetime import datetime

import pytest

from tests.support.faults import (
    BACK_SECONDS,
    DARK_SECONDS,
    DEVICE_FAULTS,
    DRAFT,
    KILLED,
    YEAR,
    fault_rig,
)

pytestmark = pytest.mark.slow


@pytest.mark.timeout(480)
@pytest.mark.parametrize("half", [0, 1])
def test_after_each_fault_it_goes_dark_and_resumes_the_same_message(half, tmp_path):
    with fault_rig(tmp_path) as rig:
        for name in list(DEVICE_FAULTS)[half::2]:
            recovery = rig.suffer(name)
            # An idle machine answers within 0.15 s, and is allowed nothing.
            allowance = 4 * max(0.0, rig.lag - 0.15)
            assert recovery.dark < DARK_SECONDS + allowance, name
            assert recovery.back < BACK_SECONDS + 4 * allowance, name
            assert recovery.cpu < 0.3, name
            assert name == KILLED or recovery.problem, name
            assert recovery.texts == {DRAFT}, name
        rig.write(DRAFT + "u")


@pytest.mark.timeout(480)
def test_it_spells_on_through_lost_packets_clock_jumps_and_a_full_disk(tmp_path):
    with fault_rig(tmp_path, leds=False) as rig:
        rig.await_flicker()
        rig.cyton.drop = 0.03
        assert rig.write_through_clock_jumps(DRAFT + "u") == {""}
        headset = rig.status()["devices"]["headset"]
        assert headset["connections"] == 1
        assert headset["lost_samples"] > 0

        with rig.full_disk():
            rig.say(DRAFT + "u")
            assert "Nothing can be saved" in rig.status()["devices"]["storage"]["fault"]
        status = rig.daemon.wait_for(lambda status: not status["devices"]["storage"]["fault"])
        assert status["devices"]["headset"]["rate"] == pytest.approx(250, rel=0.002)

        rig.restart()
        (message,) = rig.daemon.ask("transcript")["messages"]
        assert message["text"] == DRAFT + "u"
        written = datetime.fromisoformat(message["time"]).timestamp()
        assert written - time.time() == pytest.approx(YEAR, abs=600)
