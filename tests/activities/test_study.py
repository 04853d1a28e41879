import numpy as np
import pytest

from lumispell.activities.study import Study
from lumispell.core.events import Mark, Say, Tone, TrialsCollected
from lumispell.core.scene import Light, State
from lumispell.core.signals import Samples
from lumispell.core.tick import Command, Switch, Tick
from lumispell.storage.protocols.blocks import Block, StudyProtocol

PAIR = {"frequency": (8.0, 13.0), "pause": 1.0}


class Run:
    """Steps a study every 0.125 s, with silence for EEG."""

    def __init__(self, *blocks):
        self.study = Study(StudyProtocol("test", blocks))
        self.events, self.scenes, self.now = [], [], -0.125

    def step(self, **reports):
        self.now += 0.125
        samples = Samples(np.zeros((2, 32)), round(256 * self.now), self.now - 0.125, 256.0)
        self.scenes.append(self.study.step(Tick(self.now, samples, **reports), self.events))
        return self.scenes[-1]

    def until(self, moment=2000):
        while self.now < moment and not self.study.finished:
            self.step()
        return self

    def press(self):
        self.step(switches=(Switch(True),))

    def interrupt(self, seconds):
        self.study.interrupt(self.now, self.events)
        self.now += seconds - 0.125

    def of(self, kind):
        return [event for event in self.events if isinstance(event, kind)]

    def spans(self):
        return [(mark.time, mark.duration, mark.text) for mark in self.of(Mark) if mark.duration]


def test_the_lights_and_the_marks_follow_the_protocol():
    flicker = Block("on", "flicker", 2.0, (7.03,), (1, 3), 0.25, 0.1, repeats=2, pause=1.0)
    run = Run(Block("off", "dark", 3.0, say="Rest."), flicker).until()
    on, off = "ssvep 7.03", "rest"
    assert run.spans() == [(1, 3, off), (4, 2, on), (6, 1, off), (7, 2, on), (9, 1, off)]
    lit = [number / 8 for number, scene in enumerate(run.scenes) if scene.lights]
    assert lit == [*np.arange(4, 6, 0.125), *np.arange(7, 9, 0.125)]
    assert run.scenes[32].lights == (Light(7.03, 0.1, 0.25), None, Light(7.03, 0.1, 0.25))
    assert Mark(4, 0, "begin ssvep 7.03; on; channels 1 3; duty 0.25; brightness 0.1") in run.events
    assert run.of(Say) == [Say("Rest.", prompt=True)]
    progress = [scene.progress for scene in run.scenes]
    assert progress == sorted(progress)
    assert (progress[-1], {scene.state for scene in run.scenes}) == (1, {State.STUDY})


def test_the_button_starts_a_block_and_ends_one_once_it_may():
    run = Run(Block("doze", "dark", 100.0, wait=True, button_ends_after=20.0)).until(9.875)
    assert "button" in run.scenes[-1].prompt
    for moment in (9.875, 19.875, 39.875):
        run.until(moment).press()
    assert run.until().spans() == [(10, 30, "rest")]


def test_an_interrupted_trial_is_void_and_is_cued_again():
    run = Run(Block("pairs", "select", 4.0, cue="tone", **PAIR)).until(3)
    run.interrupt(10)
    labels = [span for span in run.until().spans() if not span[2].startswith("trial")]
    assert labels == [(2, 1, "void ssvep 8"), (14, 4, "ssvep 8"), (20, 4, "ssvep 13")]
    assert [tone.side for tone in run.of(Tone)] == ["left", "left", "right"]
    assert all(scene.cue is None for scene in run.scenes)


def test_a_long_block_goes_on_with_the_time_that_it_had_left():
    run = Run(Block("on", "flicker", 300.0, (7.0,))).until(101)
    run.interrupt(50)
    assert run.until().spans() == [(1, 100, "ssvep 7"), (151, 200, "ssvep 7")]


@pytest.mark.parametrize("reply", [(Command("unfitted", "too noisy"),), ()])
def test_feedback_goes_on_without_a_fit_and_keeps_to_its_limit(reply):
    cued = Block("cued", "select", 2.0, repeats=3, **PAIR)
    run = Run(cued, Block("bonus", "select", 2.0, repeats=50, feedback=True, limit=10.0, **PAIR))
    run.until(30).interrupt(5)
    run.step()
    run.step(commands=reply)
    (collected,) = run.until().of(TrialsCollected)
    labels = [event.text for event in collected.recording.annotations]
    assert labels.count("ssvep 8") == labels.count("ssvep 13") == 3
    assert any(mark.text.startswith("decoder fbcca; not fitted") for mark in run.of(Mark))
    bonus = [text for *_, text in run.spans() if text.startswith("trial bonus")]
    assert [text.split("; ")[-1] for text in bonus] == ["chose none"] * 3
    assert run.study.finished
