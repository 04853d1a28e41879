"""Calibrates the code decoder, and judges the result on trials that were held out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError
from lumispell.core.signals import Evidence, Recording, Samples
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.code.adaptation import stored
from lumispell.decoding.code.code_decoder import CodeDecoder
from lumispell.decoding.code.latency import REACH, SHIFTS
from lumispell.decoding.code.preprocessing import (
    DecimatedStream,
    check_rate,
    in_levels,
    working_rate,
)
from lumispell.decoding.code.response_model import (
    PAST,
    STEPS,
    EdgeDetector,
    ResponseModel,
    Sums,
    light_columns,
    sums_of,
)
from lumispell.decoding.code.sequences import CodeTrial, bits_of, code_trials, gold_codes
from lumispell.decoding.code.thresholds import choice
from lumispell.decoding.code.trial_playback import frames_of, play
from lumispell.decoding.metrics import NO_ANSWER, Answers
from lumispell.decoding.verdict import PassCriteria, verdict_for

# Each fit keeps three quarters of the trials.
_FOLDS = 4
# Seconds of a trial, which must hold a whole response, and of all trials together.
_SHORTEST_SECONDS = 0.5
_LEAST_SECONDS = 15.0
# The held-out trials are told apart from at least this many codes.
_LEAST_CODES = 20
# Seconds that a look is given to be recognised: nearly a trial of our own calibration.
_WHOLE_LOOK_SECONDS = 3.5
# The same share as for steady flicker. No trial is rest, so silence is not judged.
_TO_PASS = PassCriteria(least_accuracy=0.75, needs_silence=False)
# Seconds. It keeps the wait for the menu bearable after a calibration that failed.
_LONGEST_WAIT_SECONDS = 7.0
# A channel is dead if it has under this share of the samples, or of the level, of the best one.
_LEAST_PRESENT = 0.7
_LEAST_LEVEL = 1e-4
# Trials are lined up in pieces of about this many seconds, in this many rounds.
_PIECE_SECONDS = 1.5
_ROUNDS = 2
# How far a piece's latency is expected to lie from that of the piece before, in steps (8 ms).
_USUAL_SHIFT = 2.0


@dataclass(eq=False)
class _Piece:
    """A part of a trial, with its events at `places` in samples from its first."""

    eeg: Floats
    events: Floats
    places: Floats
    shift: float = 0.0

    def light(self, rate: float, later: float = 0.0, margin: int = 0) -> Floats:
        count = len(self.eeg) - PAST + 2 * margin
        return light_columns(self.events, self.places + later + margin, count, rate)


def fit_code(
    recording: Recording, decoder: str = "code", targets: int | None = None
) -> Calibration:
    """Any number of codes can be told apart afterwards, so `targets` makes no difference."""
    trials = [trial for trial in code_trials(recording) if trial.duration >= _SHORTEST_SECONDS]
    _check(recording, trials)
    rate = working_rate(recording.rate)
    cut, levels = _levelled_pieces(recording, trials, rate)
    sums = _fold_sums([cut[fold::_FOLDS] for fold in range(_FOLDS)], levels > 0, rate)
    total = reduce(Sums.plus, sums)
    calibration = Calibration(
        decoder=decoder,
        paradigm=Paradigm.CODE,
        channels=recording.channels,
        frequencies=(),
        parameters=stored(total, levels, rate),
        confusion=np.eye(2),
        seconds=np.ones((2, 2)),
        verdict=Verdict(False, ""),
    )
    # Few codes are easily told apart by chance, so others are lit beside them.
    shown = dict.fromkeys(trial.code for trial in trials)
    codes = list(shown | dict.fromkeys(gold_codes()[: max(0, _LEAST_CODES - len(shown))]))
    heard: list[tuple[CodeTrial, Evidence]] = []
    for fold, own in enumerate(sums):
        without = replace(calibration, parameters=stored(total.plus(own, -1), levels, rate))
        held_out = trials[fold::_FOLDS]
        evidence = play(CodeDecoder(without, adapts=False), recording, held_out, codes)
        heard += zip(held_out, evidence, strict=True)
    answers = _looks(heard, codes)
    # Every code is as good as another, so the user model is that of any two.
    answered = answers.answered * len(answers.intended)
    slip = (answered - np.sum(answers.observed == answers.intended) + 0.5) / (answered + 2)
    wait = min(float(answers.seconds.sum()) / max(answered, 1), _LONGEST_WAIT_SECONDS)
    spans = [(trial.onset, trial.duration) for trial in trials]
    return replace(
        calibration,
        confusion=np.array([[1 - slip, slip], [slip, 1 - slip]]),
        seconds=np.full((2, 2), wait),
        verdict=verdict_for(recording, spans, answers, _TO_PASS),
    )


def _looks(heard: Sequence[tuple[CodeTrial, Evidence]], codes: Sequence[str]) -> Answers:
    """A trial that was too short for an answer goes on in the next one with the same code."""
    results = []
    flat = np.full(len(codes), 1 / len(codes))
    unfinished: dict[str, tuple[Floats, float]] = {}
    for trial, evidence in heard:
        before, spent = unfinished.pop(trial.code, (np.zeros(len(codes)), 0.0))
        ratios, answer = before + evidence.targets, evidence.answer
        spent += trial.duration if answer is None else evidence.seconds
        if answer is None:
            answer = choice(np.exp(ratios), flat, False, spent)
        if answer is None and spent < _WHOLE_LOOK_SECONDS:
            unfinished[trial.code] = ratios, spent
        else:
            results.append(
                (codes.index(trial.code), NO_ANSWER if answer is None else answer, spent)
            )
    # What is left over counts only where there is nothing else to judge by.
    if len(results) < len(unfinished):
        results += [
            (codes.index(code), NO_ANSWER, spent) for code, (_, spent) in unfinished.items()
        ]
    return Answers(len(codes), *map(np.array, zip(*results, strict=True)))


def _check(recording: Recording, trials: Sequence[CodeTrial]) -> None:
    check_rate(recording)
    seconds = sum(trial.duration for trial in trials)
    if len(trials) < _FOLDS or seconds < _LEAST_SECONDS:
        raise InputError(
            f"the recording has {len(trials)} coded trials, of {seconds:.0f} s in all; "
            f"calibration needs at least {_FOLDS}, and {_LEAST_SECONDS:g} s"
        )


def _levelled_pieces(
    recording: Recording, trials: Sequence[CodeTrial], rate: float
) -> tuple[list[list[_Piece]], Floats]:
    """Each trial's pieces in units of each channel's level, which is 0 for a dead channel."""
    stream = DecimatedStream(len(recording.channels), rate, recording.eeg.shape[1] / rate)
    stream.feed(Samples(recording.eeg, 0, 0.0, recording.rate))
    stream.work()
    cut = [_pieces(stream, trial, rate) for trial in trials]
    sizes = np.abs(np.vstack([piece.eeg for pieces in cut for piece in pieces]))
    present = np.isfinite(sizes)
    counts = present.sum(axis=0)
    alive = counts > _LEAST_PRESENT * counts.max()
    levels = np.zeros(len(alive))
    levels[alive] = np.nanmedian(sizes[:, alive], axis=0) if alive.any() else 0
    levels[levels <= _LEAST_LEVEL * levels.max()] = 0
    if not levels.any() or present[:, levels > 0].all(axis=1).sum() < _LEAST_SECONDS * rate / 2:
        raise InputError(
            "there is next to no signal in the coded trials; check the headset's battery, "
            "the electrodes and the ear clips, and try again"
        )
    for pieces in cut:
        for piece in pieces:
            piece.eeg = in_levels(piece.eeg, 1 / np.where(levels > 0, levels, 1))
    return cut, levels


def _fold_sums(folds: Sequence[Sequence[Sequence[_Piece]]], used: Bools, rate: float) -> list[Sums]:
    """Fit, and then in each round let the other folds find a fold's artefacts and latencies."""
    sums = [_summed(fold, used, rate, None) for fold in folds]
    for round_ in range(1 + _ROUNDS):
        total = reduce(Sums.plus, sums)
        for at, fold in enumerate(folds):
            others = total.plus(sums[at], -1)
            if others.count < rate:
                raise InputError("nearly all of the coded trials have no signal; try again")
            model = ResponseModel(others, used, rate)
            for pieces in fold if round_ else ():
                _line_up(pieces, model)
            sums[at] = _summed(fold, used, rate, model)
    return sums


def _pieces(stream: DecimatedStream, trial: CodeTrial, rate: float) -> list[_Piece]:
    shown = frames_of(trial)
    times = np.array(shown.times)
    events = EdgeDetector(1).events(bits_of([trial.code], shown.frames), times)[0]
    places = stream.place_of(times)
    first = math.ceil(places[0] - 1e-3)
    end = min(stream.end, first + round(trial.duration * rate))
    count = max(1, round(trial.duration / _PIECE_SECONDS))
    bounds = np.linspace(first, end, count + 1).astype(int).tolist()
    return [
        _Piece(stream.between(start - PAST, stop), events, places - start)
        for start, stop in pairwise(bounds)
    ]


def _summed(
    trials: Sequence[Sequence[_Piece]], used: Bools, rate: float, model: ResponseModel | None
) -> Sums:
    each = (
        sums_of(piece.eeg, piece.light(rate, piece.shift / STEPS), used, model)
        for pieces in trials
        for piece in pieces
    )
    return reduce(Sums.plus, each)


def _line_up(pieces: Sequence[_Piece], model: ResponseModel) -> None:
    """Set each piece's shift to its posterior mean, by a model that was fitted on other trials."""
    filters = np.linalg.solve(model.noise, model.patterns)
    margin, expected = REACH // STEPS, 0.0
    for piece in pieces:
        found = model.residual(piece.eeg) @ filters
        lights = [piece.light(model.rate, step / STEPS, margin) for step in range(STEPS)]
        trust = model.trust(piece.eeg, lights[0][margin:-margin]) * np.isfinite(found[:, 0])
        templates = [light @ model.responses for light in lights]
        scores = -np.abs(SHIFTS - expected) / _USUAL_SHIFT
        for at, shift in enumerate(SHIFTS.tolist()):
            samples, step = divmod(shift, STEPS)
            template = templates[step][margin - samples :][: len(found)]
            scores[at] += trust @ np.sum(template * (np.nan_to_num(found) - template / 2), axis=1)
        posterior = np.exp(scores - scores.max())
        piece.shift = expected = float(posterior @ SHIFTS / posterior.sum())
