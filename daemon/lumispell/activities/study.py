"""Runs a protocol step by step, and marks what the person was really shown."""

from dataclasses import replace

from lumispell.activities.shown_code import ShownCode
from lumispell.activities.study_feedback import StudyFeedback
from lumispell.activities.study_scenes import (
    codes_of,
    cue_events,
    label_of,
    scene_of,
    start_note,
    trial_note,
)
from lumispell.activities.translations import Translations
from lumispell.core.events import Event, Mark, Say, Tone
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.storage.protocols.blocks import Block, StudyProtocol
from lumispell.storage.protocols.steps import Step, StepAction, steps_of
from lumispell.storage.recordings.conventions import VOID

_LONGEST_REPEATED_SECONDS = 60.0
"""After an interruption a longer step goes on with the time that it had left."""
_MARGIN = Step(StepAction.PAUSE, Block("margin", "dark", 1.0), 1.0)
"""At each end, so that the recording holds the first light's onset and the last one's samples."""
_SHOWN = (StepAction.DARK, StepAction.FLICKER, StepAction.SELECT)
# Hertz and seconds: high and short for right, low and longer for wrong.
_RIGHT, _WRONG = Tone(1320, 0.12), Tone(220, 0.25)
# Seconds, so that rounding cannot add a turn to a step.
_EARLY = 1e-6


class Study:
    """The activity that takes a person through a study protocol."""

    def __init__(self, protocol: StudyProtocol, words: Translations | None = None) -> None:
        """`words` are the study's own few prompts. A protocol's are said as they are written."""
        self._words = words or Translations()
        self._steps = [_MARGIN, *steps_of(protocol), _MARGIN]
        self._fitted_blocks = protocol.fitted_blocks
        self._feedback = StudyFeedback(self._fitted_blocks)
        self._total = sum(step.seconds for step in self._steps)
        self._passed = 0.0
        self._at = 0
        self._started: float | None = None
        self._served = 0.0
        self._block: Block | None = None
        self._block_started = 0.0
        self._attempt = 0
        self._chosen: int | None = None
        self._showing: ShownCode | None = None

    @property
    def finished(self) -> bool:
        return self._at == len(self._steps)

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        now = tick.now
        if self.finished:
            return Scene(State.STUDY, progress=1.0)
        collecting = self._steps[self._at].block in self._fitted_blocks
        self._feedback.feed(tick)
        if self._showing:
            self._showing.take(tick)
        first_new = len(events)
        if self._started is not None:
            self._move_on(self._steps[self._at], now - self._started, tick, events)
        if collecting:
            self._feedback.collect(tick, events[first_new:])
        if self.finished:
            return Scene(State.STUDY, progress=1.0)
        if self._started is None:
            self._start(self._steps[self._at], now, events)
        return self._scene(self._steps[self._at], now)

    def interrupt(self, now: float, events: list[Event]) -> None:
        if self._started is None:
            return
        step, started, self._started = self._steps[self._at], self._started, None
        if self._showing:
            events += self._end_code(step, VOID)
        elif step.action not in _SHOWN:
            return
        elif step.seconds > _LONGEST_REPEATED_SECONDS:
            events.append(Mark(started, now - started, label_of(step)))
            self._served += now - started
            return
        else:
            events.append(Mark(started, now - started, VOID + label_of(step)))
        if self._steps[self._at - 1].action is StepAction.CUE:
            self._at -= 1
            self._passed -= self._steps[self._at].seconds

    def _start(self, step: Step, now: float, events: list[Event]) -> None:
        self._started = now
        if step.action is StepAction.FIT:
            self._feedback.request(now, events)
            return
        if step.block is not self._block:
            self._block, self._block_started = step.block, now
            if step.block.say:
                events.append(Say(step.block.say, prompt=True))
        if step.action is StepAction.CUE:
            events += cue_events(step, self._words)
        elif step.action is StepAction.SELECT:
            self._attempt += 1
            if step.block.feedback:
                self._feedback.listen(now, [frequency for _, frequency in step.lights])
        elif step.action is StepAction.CODE:
            self._attempt += 1
            self._showing = ShownCode(codes_of(step), step.block.brightness)
        elif step.action in _SHOWN:
            events.append(Mark(now, 0.0, start_note(step)))

    def _move_on(self, step: Step, elapsed: float, tick: Tick, events: list[Event]) -> None:
        pressed = any(switch.pressed for switch in tick.switches)
        if pressed:
            events.append(Mark(tick.now, 0.0, "button"))
        if step.action is StepAction.FIT:
            if self._feedback.is_fitted(tick, events):
                self._advance()
        elif step.action is StepAction.WAIT:
            if pressed:
                self._block_started = tick.now
                self._advance()
        else:
            self._run(step, tick.now, elapsed, pressed, events)

    def _run(
        self, step: Step, now: float, elapsed: float, pressed: bool, events: list[Event]
    ) -> None:
        block, in_block = step.block, now - self._block_started
        left = pressed and block.button_ends_after is not None
        left = left and in_block >= (block.button_ends_after or 0)
        decoding = step.action is StepAction.SELECT and block.feedback
        answer = self._feedback.answer() if decoding else None
        complete = answer is not None or self._served + elapsed >= step.seconds - _EARLY
        if not (complete or left):
            return
        self._chosen = None
        events += self._end_code(step, "" if complete else VOID)
        if step.action in _SHOWN:
            void = step.action is StepAction.SELECT and not complete
            events.append(Mark(now - elapsed, elapsed, (VOID if void else "") + label_of(step)))
            if step.action is StepAction.SELECT and complete:
                events.append(Mark(now - elapsed, elapsed, trial_note(step, answer)))
        if decoding and complete:
            events.append(_RIGHT if answer == step.frequency else _WRONG)
            self._chosen = next((at - 1 for at, hertz in step.lights if hertz == answer), None)
        self._advance()
        out_of_time = block.limit is not None and in_block >= block.limit
        if left or (out_of_time and self._steps[self._at].action is StepAction.CUE):
            while self._steps[self._at].block is block:
                self._advance()

    def _end_code(self, step: Step, prefix: str) -> list[Mark]:
        showing, self._showing = self._showing, None
        return showing.marks(step.channel - 1, prefix) if showing else []

    def _advance(self) -> None:
        self._passed += self._steps[self._at].seconds
        self._at += 1
        self._started, self._served = None, 0.0

    def _scene(self, step: Step, now: float) -> Scene:
        elapsed = self._served + now - (now if self._started is None else self._started)
        progress = min(1.0, (self._passed + min(elapsed, step.seconds)) / self._total)
        scene = replace(scene_of(step, self._words), progress=progress)
        if self._showing:
            return replace(scene, code_flicker=self._showing.flicker, listening=self._attempt)
        if step.action is StepAction.SELECT:
            return replace(scene, listening=self._attempt)
        if step.action is StepAction.PAUSE and step.lights and self._chosen is not None:
            right = self._chosen == step.channel - 1
            return replace(scene, chosen=self._chosen, prompt="✓" if right else "")
        return scene
