from collections import Counter

import pytest

from lumispell.activities.translations import translations_for
from lumispell.appliance.ways_in import way_in_for
from lumispell.core.events import Mark, Say
from lumispell.core.tick import Onset, Tick
from tests.support.ways_in import config_of


def taught(lesson, interrupt_at=None):
    """The events, the scenes and the seconds of a whole lesson."""
    events, scenes, onsets = [], [], ()
    while not lesson.finished:
        now = len(scenes) * 0.0875
        if len(scenes) == interrupt_at:
            lesson.interrupt(now, events)
        scenes.append(lesson.step(Tick(now, onsets=onsets), events))
        onsets = (Onset(scenes[-1].flash.number, now),) if scenes[-1].flash else ()
    return events, scenes, now


def lesson_for(speller, decoder="auto", language="en"):
    return way_in_for(config_of(speller, decoder)).lesson(translations_for(language), True)


@pytest.mark.parametrize("way", [("flash-dp",), ("flash-rc",), ("flash-sc",), ("adaptive", "lda")])
def test_a_flash_lesson_marks_what_the_cued_target_saw_in_three_minutes(way):
    events, scenes, seconds = taught(lesson_for(*way))
    seen, cue = {}, None
    for turn, scene in enumerate(scenes):
        cue = cue if scene.cue is None else scene.cue
        assert not scene.lights
        if scene.flash:
            seen.setdefault(scene.flash.number, (turn * 0.0875, cue in scene.flash.targets))
    marks = [
        (mark.time, mark.text.startswith("target")) for mark in events if isinstance(mark, Mark)
    ]
    assert marks == list(seen.values())
    assert sum(attended for _, attended in marks) >= 100
    assert seconds <= 180


def test_the_imagery_lesson_is_balanced_dark_and_spoken_in_the_language():
    events, scenes, seconds = taught(lesson_for("hex", language="es"))
    labels = Counter(event.text for event in events if isinstance(event, Mark))
    assert labels == {"imagery fists": 10, "imagery feet": 10, "rest": 10}
    assert "Relájese" in {event.text for event in events if isinstance(event, Say)}
    assert not any(scene.lights or scene.flash for scene in scenes)
    assert seconds <= 180


@pytest.mark.parametrize("speller", ["flash-dp", "hex"])
def test_an_interrupted_trial_is_void_and_is_repeated(speller):
    whole, broken = (
        [event for event in taught(lesson_for(speller), turn)[0] if isinstance(event, Mark)]
        for turn in (None, 110)
    )
    assert broken[0].time > 110 * 0.0875 > whole[0].time
    assert len(broken) == pytest.approx(len(whole), abs=0.005 * len(whole))
