"""Fits a classifier of single flashes, and judges it on blocks that it has not seen."""

import numpy as np

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.discriminant import area_under_curve, fingerprint
from lumispell.decoding.p300.classifier import (
    FlashClassifier,
    fit_model,
    log_ratio,
    screened,
    usual_sizes,
)
from lumispell.decoding.p300.decoder import UPRIGHT
from lumispell.decoding.p300.epochs import BIN_SECONDS, RecordedFlashes, epochs_of, flashes_of
from lumispell.decoding.p300.stopping import flashes_needed, usual_confusion

DECODERS = {"lda": 20, "swlda": 15}
"""The bins in each one's epoch: 800 ms, and the published 600 ms."""
# The area under the ROC curve of single flashes. A judgement of what is fast enough to use.
PASSING_AUC = 0.75

# Enough that each fit keeps four fifths of the flashes.
_FOLDS = 5
# Flashes. With fewer, the mean response is mostly noise.
_LEAST_OF_EACH_KIND = 20
# The verdict quotes its time for this many targets, the default number of lights.
_USUAL_TARGETS = 5


def fit(recording: Recording, decoder: str = "auto") -> Calibration:
    decoder = "lda" if decoder == "auto" else decoder
    if decoder not in DECODERS:
        raise InputError(f"the {decoder} decoder cannot read P300 flashes; use lda or swlda")
    flashes = flashes_of(recording)
    attended, stepwise = flashes.attended, decoder == "swlda"
    epochs = epochs_of(recording, flashes.onsets, DECODERS[decoder])
    scales = usual_sizes(epochs)
    features, good = screened(epochs, scales)
    clean = good.any(axis=1)
    folds = folds_of(flashes)

    scores, expected = np.zeros((2, len(epochs)))
    for fold in np.unique(folds):
        seen = clean & (folds != fold)
        _require_enough(attended[seen])
        classifier = FlashClassifier(fit_model(features[seen], attended[seen], scales, stepwise))
        scores[folds == fold], expected[folds == fold] = np.transpose(
            [classifier.score(epoch) for epoch in epochs[folds == fold]]
        )
    hits, others = scores[clean & attended], scores[clean & ~attended]
    spread = max(float(np.sqrt(np.mean(others**2))), 1e-3)
    separation = max(float(hits.mean()) / spread, 0.0)
    trust = separation / max(float(expected[clean & attended].mean()), 1e-3)
    auc = area_under_curve(log_ratio(scores / spread, trust * expected), attended)

    model = fit_model(features[clean], attended[clean], scales, stepwise)
    rounds = flashes_needed(separation, _USUAL_TARGETS, careful=False)
    seconds = rounds * _USUAL_TARGETS * flashes.pace + DECODERS[decoder] * BIN_SECONDS
    return Calibration(
        decoder,
        Paradigm.P300,
        recording.channels,
        frequencies=(),
        parameters=model.parameters()
        | {
            "held_out": np.array([trust, spread]),
            "separation": np.array([separation]),
            "pace": np.array([flashes.pace]),
            "fingerprint": fingerprint(recording),
            UPRIGHT: np.ones(1),
        },
        confusion=usual_confusion(_USUAL_TARGETS),
        seconds=np.full((_USUAL_TARGETS, _USUAL_TARGETS), seconds),
        verdict=_verdict(auc, seconds, good.mean(axis=0), recording.channels),
    )


def folds_of(flashes: RecordedFlashes) -> Ints:
    """Neighbouring epochs overlap, so a fold is whole blocks, or else a stretch of time."""
    blocks, count = flashes.blocks, len(flashes.onsets)
    if blocks[-1] >= 2 and np.bincount(blocks).max() < count / 2:
        return blocks % _FOLDS
    return np.arange(count) * _FOLDS // count


def _require_enough(attended: Bools) -> None:
    if min(attended.sum(), (~attended).sum()) < _LEAST_OF_EACH_KIND:
        raise InputError(
            "too few flashes have clean EEG to learn from; check the electrodes and calibrate "
            f"again, with at least {2 * _LEAST_OF_EACH_KIND} target flashes"
        )


def _verdict(auc: float, seconds: float, good_shares: Floats, channels: tuple[str, ...]) -> Verdict:
    poor = [name for name, share in zip(channels, good_shares, strict=True) if share < 0.8]
    advice = f" Check these electrodes: {', '.join(poor)}." if poor else ""
    score = f"(score {auc:.2f}, where 0.5 is chance and {PASSING_AUC} is needed)"
    if auc >= PASSING_AUC:
        return Verdict(
            True,
            f"Calibration passed {score}. A choice takes about {seconds:.0f} seconds.{advice}",
        )
    return Verdict(
        False,
        f"Calibration failed: the response to the flashes is too weak {score}.{advice} "
        "See that the person is awake, can see the flashes and counts them, and that there are "
        "electrodes on top of the head as well as at the back. Then try again.",
    )
