"""Scores an SSVEP decoder by streaming recorded trials through it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lumispell.core.arrays import Ints
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Evidence, Recording
from lumispell.decoding.annotations import Trial, ssvep_trials
from lumispell.decoding.metrics import NO_ANSWER, READING_SECONDS, REST, Answers, nykopp_rate
from lumispell.decoding.playback import play
from lumispell.decoding.registry import open_decoder
from lumispell.decoding.training_set import check_rate
from lumispell.lab.enough_trials import too_few_for_capacity
from lumispell.lab.evaluation import EvaluationReport

SETTLING_SECONDS = 1.0
"""A forced window starts this far into its trial."""

_SAME_HERTZ = 0.011
"""Labels give a frequency to two decimals."""
_SWEPT_SECONDS = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)


@dataclass(frozen=True, eq=False)
class SsvepScores:
    """An SSVEP decoder's answers to recorded trials, and the figures that follow from them."""

    frequencies: tuple[float, ...]
    answers: Answers

    @property
    def doubt(self) -> str:
        """Why the trials cannot bear a bit rate, if they cannot."""
        return too_few_for_capacity(self.answers.counts[:-1].sum(axis=1))

    @property
    def bits_per_minute(self) -> float:
        """Nykopp's rate, with the pause to read between choices. NaN for too few trials."""
        if self.doubt:
            return float("nan")
        seconds = self.answers.mean_seconds + READING_SECONDS
        return 60 * nykopp_rate(self.answers.counts[:-1], seconds)

    def table(self) -> tuple[list[str], list[str], Ints]:
        """The confusion matrix: the names of its rows and its columns, and its counts."""
        names = [f"{hertz:g} Hz" for hertz in self.frequencies]
        counts = self.answers.counts.astype(np.int64)
        if counts[-1].any():
            return [*names, "rest"], [*names, "none"], counts
        return names, [*names, "none"], counts[:-1]

    def fields(self) -> dict[str, object]:
        """A share of no trials is NaN, as is `rest_false` for a forced choice."""
        answers, counts = self.answers, self.answers.counts.astype(np.int64)
        return {
            "accuracy": answers.accuracy if answers.answered else 0.0,
            "answered": answers.answered,
            "seconds": answers.mean_seconds,
            "rest_false": answers.rest_false,
            "bits_per_minute": self.bits_per_minute,
            "trials": int(counts[:-1].sum()),
            "rest_trials": int(counts[-1].sum()),
            "frequencies": self.frequencies,
            "confusion": counts.tolist(),
        }


def target_of(trial: Trial, frequencies: Sequence[float]) -> int | None:
    """REST for rest, and None for a frequency that the calibration does not have."""
    if trial.frequency is None:
        return REST
    distances = np.abs(np.subtract(frequencies, trial.frequency))
    return int(distances.argmin()) if distances.min() < _SAME_HERTZ else None


def unknown_frequencies(calibration: Calibration, recordings: Sequence[Recording]) -> list[float]:
    trials = [trial for recording in recordings for trial in ssvep_trials(recording)]
    unknown = [trial for trial in trials if target_of(trial, calibration.frequencies) is None]
    return sorted({trial.frequency for trial in unknown if trial.frequency})


def heard(
    calibration: Calibration,
    recordings: Sequence[Recording],
    window: float | None = None,
    careful: bool = False,
) -> list[tuple[int, Trial, Evidence]]:
    """The intended target and the evidence for each trial. Each recording gets a new decoder."""
    results = []
    for recording in recordings:
        check_rate(recording.rate, calibration.frequencies)
        cued = [
            (target, trial)
            for trial in (
                ssvep_trials(recording) if window is None else _windows(recording, window)
            )
            if (target := target_of(trial, calibration.frequencies)) is not None and trial.duration
        ]
        decoder, targets = open_decoder(calibration, window), len(calibration.frequencies)
        evidence = play(decoder, recording, [trial for _, trial in cued], targets, careful)
        results += [(*pair, found) for pair, found in zip(cued, evidence, strict=True)]
    return results


def answers_of(
    calibration: Calibration,
    recordings: Sequence[Recording],
    window: float | None = None,
    careful: bool = False,
) -> Answers:
    results = heard(calibration, recordings, window, careful)
    intended = np.array([target for target, _, _ in results], dtype=np.int64)
    if (intended == REST).all():
        known = ", ".join(f"{hertz:g}" for hertz in calibration.frequencies)
        raise InputError(
            f"no trial at {known} Hz lasts the {SETTLING_SECONDS + window:g} s that this window"
            " needs; shorten --window, or use a recording with those frequencies"
            if window
            else f"the recording has no trial at {known} Hz that has a duration;"
            " use one with the calibration's frequencies"
        )
    observed = [NO_ANSWER if found.answer is None else found.answer for _, _, found in results]
    seconds = [
        trial.duration if window or found.answer is None else found.seconds
        for _, trial, found in results
    ]
    return Answers(len(calibration.frequencies), intended, np.array(observed), np.array(seconds))


def evaluate(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> SsvepScores:
    return SsvepScores(calibration.frequencies, answers_of(calibration, recordings, window))


def sweep(calibration: Calibration, recordings: Sequence[Recording]) -> list[SsvepScores]:
    """A forced choice for each usual length of window that most trials have room for."""
    durations = [
        trial.duration
        for recording in recordings
        for trial in ssvep_trials(recording)
        if target_of(trial, calibration.frequencies) not in (None, REST)
    ]
    usual = float(np.median(durations))
    windows = [window for window in _SWEPT_SECONDS if SETTLING_SECONDS + window <= usual]
    return [evaluate(calibration, recordings, window) for window in windows]


def _windows(recording: Recording, window: float) -> list[Trial]:
    slack = 1.5 / recording.rate
    return [
        replace(trial, onset=trial.onset + SETTLING_SECONDS, duration=window)
        for trial in ssvep_trials(recording)
        if trial.frequency and trial.duration + slack >= SETTLING_SECONDS + window
    ]


def report(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> EvaluationReport:
    """The evaluation, as the command shows it."""
    scores = evaluate(calibration, recordings, window)
    fields = scores.fields()

    def plot(title: str, kind: str) -> bytes:
        from lumispell.lab.evaluation.plots import picture

        by_window = sweep(calibration, recordings)
        fields["windows"] = [forced.fields() for forced in by_window]
        return picture(scores, by_window, title, kind)

    names = ", ".join(f"{hertz:g}" for hertz in unknown_frequencies(calibration, recordings))
    left_out = f"trials at {names} Hz are left out, since the calibration has no such target"
    warnings = [left_out] if names else []
    if scores.doubt:
        warnings.append(f"no bit rate is given, since {scores.doubt}")
    return EvaluationReport(fields, _table_lines(scores), warnings, plot)


def _table_lines(scores: SsvepScores) -> list[str]:
    rows, columns, counts = scores.table()
    lines = [["looked at", *columns]]
    lines += [[name, *map(str, row)] for name, row in zip(rows, counts, strict=True)]
    return ["", *("".join(cell.rjust(10) for cell in line) for line in lines)]
