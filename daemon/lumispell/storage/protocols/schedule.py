"""A protocol's timeline in words, with every trial taking as long as it may."""

from dataclasses import dataclass

from lumispell.storage.protocols.blocks import StudyProtocol
from lumispell.storage.protocols.steps import Step, StepAction, steps_of


@dataclass(frozen=True)
class ScheduleEntry:
    """One line of a dry run. Times are in seconds from the start."""

    start: float
    seconds: float
    block: str
    action: str
    description: str


def schedule_of(protocol: StudyProtocol) -> list[ScheduleEntry]:
    entries: list[ScheduleEntry] = []
    now = block_started = 0.0
    block, out_of_time = None, False
    for step in steps_of(protocol):
        if step.block is not block:
            block, block_started, out_of_time = step.block, now, False
        if step.action is StepAction.CUE and step.block.limit is not None and now > block_started:
            out_of_time = out_of_time or now - block_started >= step.block.limit
        if not out_of_time:
            entries.append(
                ScheduleEntry(now, step.seconds, step.block.name, step.action, _in_words(step))
            )
            now += step.seconds
    return entries


def clock_time(seconds: float) -> str:
    minutes, tenths = divmod(round(10 * seconds), 600)
    return f"{minutes // 60}:{minutes % 60:02d}:{tenths / 10:04.1f}"


def _in_words(step: Step) -> str:
    block = step.block
    if step.action is StepAction.FIT:
        return "fit the decoder to the cued trials"
    if step.action is StepAction.WAIT:
        return "wait for the button"
    if step.action is StepAction.CUE:
        return f"cue by {block.cue_given}" + f": light {step.channel}" * block.is_cued
    words = f"dark for {step.seconds:g} s"
    if step.action in (StepAction.FLICKER, StepAction.SELECT):
        lights = ", ".join(f"light {channel} at {hertz:g} Hz" for channel, hertz in step.lights)
        lasting = f"{'up to ' * block.feedback}{step.seconds:g} s"
        words = f"{lights} for {lasting}, duty {block.duty:g}, brightness {block.brightness:g}"
    if step.action is StepAction.CODE:
        shown = zip(block.lights, step.codes, strict=True)
        lights = ", ".join(f"light {channel} with code {code}" for channel, code in shown)
        words = f"{lights} for {step.seconds:g} s, brightness {block.brightness:g}"
    if block.button_ends_after is not None and step.action is not StepAction.PAUSE:
        words += f"; from {block.button_ends_after:g} s on, the button ends the block"
    return words
