"""What each step of a protocol shows, sounds and is marked as."""

from functools import lru_cache

import numpy as np

from lumispell.activities.translations import Translations
from lumispell.core.events import Event, Say, Tone
from lumispell.core.question import Option, Question
from lumispell.core.scene import Light, Scene, State
from lumispell.decoding.code.sequences import gold_codes
from lumispell.storage.protocols.steps import Step, StepAction
from lumispell.storage.recordings.conventions import BEGIN, TRIAL

# Hertz and seconds. The sides are an octave apart, so one loudspeaker can tell them too.
_ENGLISH = Translations()
_SIDES = (Tone(440, 0.3, "left"), Tone(880, 0.3, "right"))
# Between the two in pitch, so that it suggests neither side.
_READY = Tone(660, 0.15)


@lru_cache(maxsize=4)
def scene_of(step: Step, words: Translations = _ENGLISH) -> Scene:
    block = step.block
    if step.action is StepAction.FIT:
        return Scene(State.STUDY, prompt=words.one_moment)
    if step.action is StepAction.WAIT:
        return Scene(State.STUDY, prompt=f"{block.say} {words.press_to_start}".strip())
    if not step.lights:
        return Scene(State.STUDY)
    lit = dict(step.lights)
    channels = range(1, max(lit) + 1)
    question = Question(
        tuple(Option(str(channel) if channel in lit else "") for channel in channels),
        np.array([channel in lit for channel in channels]) / len(lit),
    )
    lights = tuple(
        Light(lit[channel], block.brightness, block.duty) if channel in lit else None
        for channel in channels
    )
    flickering = step.action in (StepAction.FLICKER, StepAction.SELECT)
    pointing = block.cue_given == "light" and step.action is not StepAction.PAUSE
    return Scene(
        State.STUDY,
        question=question,
        lights=lights if flickering else (),
        cue=step.channel - 1 if pointing else None,
    )


def cue_events(step: Step, words: Translations = _ENGLISH) -> list[Event]:
    selecting = step.block.is_cued
    if step.block.cue_given == "tone":
        is_right = selecting and step.channel == max(channel for channel, _ in step.lights)
        return [_SIDES[is_right] if selecting else _READY]
    if step.block.cue_given == "speech":
        return [
            Say(words.light.format(number=step.channel) if selecting else words.ready, prompt=True)
        ]
    return []


def codes_of(step: Step) -> list[str]:
    """By position, and empty for a light that the block does not use."""
    numbers = dict(zip(step.block.lights, step.codes, strict=True))
    channels = range(1, max(numbers) + 1)
    return [gold_codes()[numbers[channel]] if channel in numbers else "" for channel in channels]


def label_of(step: Step) -> str:
    return f"ssvep {step.frequency:g}" if step.lights else "rest"


def start_note(step: Step) -> str:
    block = step.block
    note = f"{BEGIN}{label_of(step)}; {block.name}"
    if not step.lights:
        return note
    channels = " ".join(str(channel) for channel, _ in step.lights)
    return f"{note}; channels {channels}; duty {block.duty:g}; brightness {block.brightness:g}"


def trial_note(step: Step, answer: float | None) -> str:
    among = " ".join(f"{frequency:g}" for _, frequency in step.lights)
    note = f"{TRIAL}{step.block.name}; cued {step.frequency:g}; among {among}"
    if not step.block.feedback:
        return note
    return f"{note}; chose {'none' if answer is None else f'{answer:g}'}"
