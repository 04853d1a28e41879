from collections import Counter

import pytest

from lumispell.activities.calibration.ssvep import FlickerTrials
from lumispell.activities.translations import Translations
from lumispell.core.events import Mark
from lumispell.core.tick import Tick


def play(lesson, interrupt_at=None):
    events, scenes, now = [], {}, 0.0
    while not lesson.finished:
        if now == interrupt_at:
            lesson.interrupt(now, events)
            now += 60
        scenes[now] = lesson.step(Tick(now), events)
        now += 0.125
    return [event for event in events if isinstance(event, Mark)], scenes, now


@pytest.mark.parametrize("spoken", [False, True])
@pytest.mark.parametrize(("targets", "spares"), [(2, 0), (3, 2), (5, 0), (5, 4), (8, 0), (8, 4)])
def test_every_class_is_tried_equally_within_three_minutes(targets, spares, spoken):
    frequencies = [7.0 + step for step in range(targets + spares)]
    marks, scenes, seconds = play(FlickerTrials(frequencies, targets, Translations(), spoken))
    counts = Counter(mark.text for mark in marks)
    assert seconds <= 179
    assert set(counts) == {"rest", *(f"ssvep {hertz:g}" for hertz in frequencies)}
    assert len(set(counts.values())) == 1
    assert min(counts.values()) >= 2
    for mark in marks:
        scene = scenes[mark.time]
        cued = "rest" if scene.cue is None else f"ssvep {scene.lights[scene.cue].frequency:g}"
        assert (cued, len(scene.lights)) == (mark.text, targets)
    progress = [scene.progress for scene in scenes.values()]
    assert progress == sorted(progress)


def test_an_interrupted_trial_is_run_again():
    plain, _, _ = play(FlickerTrials([8.0, 11.0], 2, Translations(), False))
    marks, _, _ = play(FlickerTrials([8.0, 11.0], 2, Translations(), False), interrupt_at=7.0)
    assert [(m.text, m.duration) for m in marks] == [(m.text, m.duration) for m in plain]
    assert marks[0].time > 67
