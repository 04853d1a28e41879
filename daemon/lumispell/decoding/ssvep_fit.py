"""Calibrates an SSVEP decoder: its fit, the targets to keep, the user model and the verdict."""

from collections.abc import Callable, Mapping

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.signals import Recording
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.cross_validation import CrossValidation
from lumispell.decoding.spatial import spatial_fit as spatial
from lumispell.decoding.training_set import TrainingSet, training_set_of
from lumispell.decoding.verdict import PassCriteria, verdict_on
from lumispell.decoding.windowed import window_search as windowed

TrialFitter = Callable[[TrainingSet], tuple[Mapping[str, Floats], CrossValidation]]
"""Gives a decoder's parameters, and its evidence on the trials that it held out."""

_FITTERS: dict[str, TrialFitter] = {
    "spatial": spatial.fit,
    "fbcca": windowed.fit_fbcca,
    "cca": windowed.fit_cca,
    "psda": windowed.fit_psda,
}
_USUAL_CRITERIA = PassCriteria(least_accuracy=0.75, needs_silence=True)
# The published decoders are screened as published, with no regard to rest.
_CRITERIA = {
    "cca": PassCriteria(windowed.SCREENING_ACCURACY, needs_silence=False),
    "psda": PassCriteria(0.75, needs_silence=False),
}


def fit_ssvep(recording: Recording, decoder: str, targets: int | None) -> Calibration:
    """Calibrate one of the packaged SSVEP decoders."""
    criteria = _CRITERIA.get(decoder, _USUAL_CRITERIA)
    return calibrate_with(_FITTERS[decoder], recording, decoder, targets, criteria)


def calibrate_with(
    fitter: TrialFitter,
    recording: Recording,
    decoder: str,
    targets: int | None,
    criteria: PassCriteria = _USUAL_CRITERIA,
) -> Calibration:
    """What every SSVEP decoder's calibration shares. `targets` keeps at most that many."""
    trials = whole = training_set_of(recording)
    parameters, validation = fitter(trials)
    if targets is not None:
        kept = tuple(whole.frequencies[target] for target in validation.best_targets(targets))
        if kept != whole.frequencies:
            trials = whole.keeping(kept)
            parameters, validation = fitter(trials)
    answers = validation.answers()
    confusion, seconds = answers.user_model()
    dropped = [hertz for hertz in whole.frequencies if hertz not in trials.frequencies]
    return Calibration(
        decoder=decoder,
        paradigm=Paradigm.SSVEP,
        channels=recording.channels,
        frequencies=trials.frequencies,
        parameters=parameters,
        confusion=confusion,
        seconds=seconds,
        verdict=verdict_on(trials, answers, criteria, dropped),
    )
