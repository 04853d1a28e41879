"""Tells a carer how a flicker calibration went."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from lumispell.core.calibration import Verdict
from lumispell.core.signals import Recording
from lumispell.decoding.metrics import Answers
from lumispell.decoding.playback import samples_between
from lumispell.decoding.quality import faults
from lumispell.decoding.training_set import TrainingSet

_LEAST_ANSWERED = 0.4
"""The share of looks under which writing would be mostly waiting; a judgement."""
_MOST_REST_FALSE = 0.5
"""The share of rest trials over which looking away would not open the menu; a judgement."""
_GOOD_ACCURACY = 0.9
"""With the next, where "went well" ends and "will be slow" begins; a judgement."""
_GOOD_SECONDS = 3.5
_FAULTY_SHARE = 0.4
"""Of the trials, in which an electrode must show a fault to be named; a judgement."""
_MOST_NAMED = 4
"""Electrodes. More are counted, to keep the sentence short."""

_REMEDIES = {
    "no signal": "no signal from {} (check the headset's battery and its dongle)",
    "railed": "no contact at {} (press on or refit, and check the ear clips)",
    "flat": "a flat signal from {} (check the leads)",
    "mains 50 Hz": "50 Hz mains hum on {} (add gel, check the ear clips, move cables away)",
    "mains 60 Hz": "60 Hz mains hum on {} (add gel, check the ear clips, move cables away)",
    "muscle": "muscle tension or movement on {} (support the head and neck)",
    "blinks": "much blinking or movement on {} (dim the lights, and check for dry eyes)",
}
_USUAL_CAUSES = (
    "electrodes that are not on the skin at the back of the head",
    "lights that are too dim, too far away or out of sight",
    "tiredness, or not looking at the cued light",
)


@dataclass(frozen=True, slots=True)
class PassCriteria:
    """What a decoder must reach on held-out trials for its calibration to pass."""

    least_accuracy: float
    needs_silence: bool
    """Whether answers during rest fail the calibration, or only draw a warning."""


def verdict_on(
    lesson: TrainingSet, answers: Answers, screening: PassCriteria, dropped: Sequence[float]
) -> Verdict:
    """`answers` come from held-out trials, and `dropped` are the frequencies not kept."""
    spans = [(trial.onset, trial.duration) for trial in lesson.trials]
    return verdict_for(lesson.recording, spans, answers, screening, dropped)


def verdict_for(
    recording: Recording,
    spans: Sequence[tuple[float, float]],
    answers: Answers,
    screening: PassCriteria,
    dropped: Sequence[float] = (),
) -> Verdict:
    """The same for any kind of flicker. `spans` are the trials' onsets and durations."""
    counts = answers.counts
    right, trials = int(counts[:-1, :-1].trace()), int(counts[:-1].sum())
    tally = f"{right} of {trials} looks were recognised"
    troubles = _troubles(recording, spans)
    restless = answers.rest_false > _MOST_REST_FALSE
    weak = answers.answered < _LEAST_ANSWERED or answers.accuracy < screening.least_accuracy
    if weak or (restless and screening.needs_silence):
        if restless:
            tally += ", but lights were also chosen during rest"
        causes = "; ".join([*troubles, *_USUAL_CAUSES])
        return Verdict(False, f"Calibration failed: {tally}. Likely causes: {causes}. Try again.")
    wait = answers.mean_seconds / answers.answered
    good = answers.accuracy >= _GOOD_ACCURACY and wait <= _GOOD_SECONDS
    opening = "Calibration went well" if good else "Calibration worked, but writing will be slow"
    text = f"{opening}: {tally}, and a choice takes about {wait:.1f} seconds."
    if restless:
        text += " It also chooses lights during rest, so use the spatial decoder at a bedside."
    if dropped:
        text += f" The {answers.targets} lights that worked best are kept."
    if troubles:
        text += f" It could be better: there is {'; '.join(troubles)}."
    return Verdict(True, text)


def _troubles(recording: Recording, spans: Sequence[tuple[float, float]]) -> list[str]:
    """The faults that electrodes had in many of the trials, each with its remedy."""
    seen: Counter[tuple[str, str]] = Counter()
    for onset, duration in spans:
        samples = samples_between(recording, onset, onset + duration)
        seen.update(zip(faults(samples.eeg, recording.rate), recording.channels, strict=True))
    often = _FAULTY_SHARE * len(spans)
    troubles = []
    for fault, remedy in _REMEDIES.items():
        if names := [name for name in recording.channels if seen[fault, name] >= often]:
            many = len(names) > _MOST_NAMED
            troubles.append(remedy.format(f"{len(names)} electrodes" if many else ", ".join(names)))
    return troubles
