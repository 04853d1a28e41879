import numpy as np

from lumispell.activities.sample_collector import SampleCollector
from lumispell.core.events import Mark
from lumispell.core.signals import Samples
from lumispell.core.tick import Tick


def test_marks_land_on_their_samples_across_a_reconnection():
    collector = SampleCollector(["Oz"])
    for origin, seconds in ((100.0, 3), (500.0, 4)):
        for first in range(0, seconds * 200, 50):
            # Each sample holds the time at which it was taken.
            times = origin + np.arange(first, first + 50) / 200
            collector.take(Tick(times[-1], Samples(times[None], first, times[0], 200.0)), [])
        collector.take(Tick(origin + seconds), [Mark(origin + 1.3, 1.0, "rest")])
    recording = collector.recording()
    found = [recording.eeg[0, round(mark.onset * 200)] for mark in recording.annotations]
    assert np.allclose(found, [101.3, 501.3])
    assert np.isnan(recording.eeg[0, 600])
