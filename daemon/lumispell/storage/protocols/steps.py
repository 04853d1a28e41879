"""Unrolls a protocol into the steps that are run, and that a dry run prints."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

from lumispell.decoding.code.sequences import FRAME_RATE, gold_codes
from lumispell.storage.protocols.blocks import CUE_SECONDS, Block, StudyProtocol


class StepAction(StrEnum):
    """What happens during a step."""

    FIT = "fit"
    WAIT = "wait"
    CUE = "cue"
    DARK = "dark"
    FLICKER = "flicker"
    SELECT = "select"
    CODE = "code"
    PAUSE = "pause"
    """Between selections. It is not rest, since the response to the last target lingers."""


@dataclass(frozen=True, slots=True)
class Step:
    """One stretch of a study in which the lights do one thing."""

    action: StepAction
    block: Block
    seconds: float = 0.0
    """Zero for a step that waits for something."""
    lights: tuple[tuple[int, float], ...] = ()
    """Channel, counted from 1, and frequency."""
    target: int = 0
    """Which of the lights is attended."""
    codes: tuple[int, ...] = ()
    """In a block of codes, each light's number among the Gold codes."""

    @property
    def channel(self) -> int:
        return self.lights[self.target][0]

    @property
    def frequency(self) -> float:
        return self.lights[self.target][1]


def steps_of(protocol: StudyProtocol) -> list[Step]:
    shuffler = random.Random(protocol.seed)
    first_feedback = next((block for block in protocol.blocks if block.feedback), None)
    steps = []
    for block in protocol.blocks:
        if block is first_feedback:
            steps.append(Step(StepAction.FIT, block))
        if block.wait:
            steps.append(Step(StepAction.WAIT, block))
        for repeat in range(block.repeats):
            trials = list(
                _code_trials(block, shuffler) if block.kind == "code" else _trials(block, repeat)
            )
            if block.shuffle:
                shuffler.shuffle(trials)
            steps += [step for trial in trials for step in _around(trial)]
    return steps


def _trials(block: Block, repeat: int) -> Iterator[Step]:
    if block.kind == "dark":
        yield Step(StepAction.DARK, block, block.duration)
    elif block.kind == "flicker":
        for frequency in block.frequency:
            lights = tuple((channel, frequency) for channel in block.lights)
            yield Step(StepAction.FLICKER, block, block.duration, lights)
    else:
        for group in combinations(block.frequency, block.lit_together):
            # Combinations swap sides in turn, so that a side cannot pass for a frequency.
            placed = group[::-1] if block.among and repeat % 2 else group
            lights = tuple(zip(block.lights, placed, strict=True))
            for target in range(len(lights)):
                yield Step(StepAction.SELECT, block, block.duration, lights, target)


def _code_trials(block: Block, shuffler: random.Random) -> Iterator[Step]:
    """Each trial has codes of its own, so that a light cannot pass for a code."""
    lights = tuple((channel, FRAME_RATE) for channel in block.lights)
    for target in range(len(lights)):
        codes = tuple(shuffler.sample(range(len(gold_codes())), len(lights)))
        yield Step(StepAction.CODE, block, block.duration, lights, target, codes)


def _around(trial: Step) -> Iterator[Step]:
    block = trial.block
    if seconds := CUE_SECONDS[block.cue_given]:
        yield Step(StepAction.CUE, block, seconds, trial.lights, trial.target)
    yield trial
    if block.pause and block.is_cued:
        yield Step(StepAction.PAUSE, block, block.pause, trial.lights, trial.target)
    elif block.pause:
        yield Step(StepAction.DARK, block, block.pause)
