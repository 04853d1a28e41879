"""Scores a P300 calibration on single flashes, and on whole letters where labels allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.discriminant import area_under_curve, was_fitted_on
from lumispell.decoding.p300.decoder import classifier_of
from lumispell.decoding.p300.epochs import BIN_SECONDS, RecordedFlashes, epochs_of, flashes_of
from lumispell.decoding.p300.p300_fit import fit, folds_of
from lumispell.decoding.p300.stopping import after_flash, sure_answer
from lumispell.lab.evaluation import EvaluationReport

_TARGETS_WITHOUT_CODES = 8
"""A judgement, for a recording that does not say which targets each flash lit."""
_FITTED_FOLDS = 0.6
"""The share of blocks to fit on, when one run must serve for testing too."""


@dataclass(frozen=True, eq=False)
class _Block:
    """The flashes of one choice, and the evidence of each."""

    log_ratios: Floats
    seconds: Floats
    """From the first flash until each one's evidence is in."""
    members: Bools
    """(flashes, targets): which targets each flash lit."""
    wanted: int


def evaluate(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> dict[str, object]:
    """A block of flashes is one choice: forced after `window` seconds, or else self-paced.

    The recording that was fitted on is scored by fitting again without each block in turn.
    """
    delay = classifier_of(calibration).bins * BIN_SECONDS
    flashes = [flashes_of(recording) for recording in recordings]
    ratios = [log_ratios(calibration, recording) for recording in recordings]
    blocks = [
        block for pair in zip(flashes, ratios, strict=True) for block in _blocks(*pair, delay)
    ]
    outcomes = [
        _self_paced(block) if window is None else _forced(block, window) for block in blocks
    ]
    right = [
        answer == block.wanted
        for block, (answer, _) in zip(blocks, outcomes, strict=True)
        if answer is not None
    ]
    idle = [_self_paced(_without_attention(block))[0] is not None for block in blocks]
    return {
        "auc": area_under_curve(
            np.concatenate(ratios), np.concatenate([found.attended for found in flashes])
        ),
        "accuracy": float(np.mean(right)) if right else 0.0,
        "answered": len(right) / len(blocks) if blocks else 0.0,
        "seconds": float(np.mean([seconds for _, seconds in outcomes])) if blocks else None,
        "rest_false": float(np.mean(idle)) if idle and window is None else None,
        "flashes": sum(map(len, ratios)),
        "letters": len(blocks),
        "letters_right": sum(_forced(block, np.inf)[0] == block.wanted for block in blocks),
        "blocks_held_out": any(was_fitted_on(calibration, recording) for recording in recordings),
    }


def report(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> EvaluationReport:
    """The evaluation, as the command shows it."""
    return EvaluationReport(dict(evaluate(calibration, recordings, window)))


def log_ratios(calibration: Calibration, recording: Recording) -> Floats:
    """The evidence of each flash, from a classifier that has not seen it."""
    flashes = flashes_of(recording)
    epochs = epochs_of(recording, flashes.onsets, classifier_of(calibration).bins)
    is_own = was_fitted_on(calibration, recording)
    folds = folds_of(flashes) if is_own else np.zeros(len(epochs), dtype=np.int64)
    ratios = np.zeros(len(epochs))
    for fold in np.unique(folds):
        fitted = calibration
        if is_own:
            fitted = fit(_only(recording, flashes, folds != fold), calibration.decoder)
        classifier = classifier_of(fitted)
        ratios[folds == fold] = [classifier.log_ratio(epoch) for epoch in epochs[folds == fold]]
    return ratios


def split_for_replay(recording: Recording) -> tuple[Recording, Recording]:
    """About three fifths of the blocks, to fit on, and the rest, to play."""
    flashes = flashes_of(recording)
    folds = folds_of(flashes)
    early = folds < round(_FITTED_FOLDS * (folds.max() + 1))
    return _only(recording, flashes, early), _only(recording, flashes, ~early)


def _only(recording: Recording, flashes: RecordedFlashes, kept: Bools) -> Recording:
    onsets = set(flashes.onsets[kept].tolist())
    notes = tuple(note for note in recording.annotations if note.onset in onsets)
    return replace(recording, annotations=notes)


def _blocks(flashes: RecordedFlashes, ratios: Floats, delay: float) -> Iterator[_Block]:
    for number in np.unique(flashes.blocks):
        inside = flashes.blocks == number
        attended = flashes.attended[inside]
        if attended.any() and not attended.all():
            members, wanted = _members(flashes.codes[inside], attended)
            onsets = flashes.onsets[inside]
            yield _Block(ratios[inside], onsets - onsets[0] + delay, members, wanted)


def _members(codes: Ints, attended: Bools) -> tuple[Bools, int]:
    """Which targets each flash lit, and the one that was wanted.

    Two attended codes mean a matrix, with its rows in the lower half of the codes. With no codes,
    the other flashes are dealt out in turn, as if to seven other targets.
    """
    known, wanted = np.unique(codes), np.unique(codes[attended])
    lit = codes[:, None] == known
    half = len(known) // 2
    if not np.array_equal(np.isin(codes, wanted), attended) or len(wanted) > 2:
        dealt = np.where(attended, 0, 1 + np.cumsum(~attended) % (_TARGETS_WITHOUT_CODES - 1))
        members = dealt[:, None] == np.arange(_TARGETS_WITHOUT_CODES)
    elif len(wanted) == 1:
        members = lit
    else:
        members = (lit[:, :half, None] | lit[:, None, half:]).reshape(len(codes), -1)
    return members, int(members[attended].sum(axis=0).argmax())


def _self_paced(block: _Block) -> tuple[int | None, float]:
    totals = np.zeros(block.members.shape[1])
    prior = np.full(len(totals), 1 / len(totals))
    for ratio, lit, seconds in zip(block.log_ratios, block.members, block.seconds, strict=True):
        totals[lit] = after_flash(totals[lit], ratio)
        if (answer := sure_answer(totals, prior, careful=False)) is not None:
            return answer, float(seconds)
    return None, float(block.seconds[-1])


def _forced(block: _Block, window: float) -> tuple[int | None, float]:
    counted = block.seconds <= window
    if not counted.any():
        raise InputError(f"no flash's response fits in {window:g} s; give a --window of 1 or more")
    totals = block.log_ratios[counted] @ block.members[counted]
    # A tie goes to another target, so that no evidence never scores.
    totals[block.wanted] -= 1e-9
    return int(totals.argmax()), float(block.seconds[counted][-1])


def _without_attention(block: _Block) -> _Block:
    """The flashes that were not attended to stand in for someone who attends to none."""
    ignored = ~block.members[:, block.wanted]
    return replace(
        block,
        log_ratios=block.log_ratios[ignored],
        seconds=block.seconds[ignored],
        members=block.members[ignored],
    )
