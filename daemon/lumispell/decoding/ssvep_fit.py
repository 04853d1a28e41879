"""Calibrates an SSVEP decoder: its fit, the targets to keep, the user model and the verdict."""

from lumispell.core.calibration import Calibration, Paradigm
from lumispell.core.signals import Recording
from lumispell.decoding.spatial import spatial_fit as spatial
from lumispell.decoding.training_set import training_set_of
from lumispell.decoding.verdict import PassCriteria, verdict_on
from lumispell.decoding.windowed import window_search as windowed

_FITTERS = {
    "spatial": spatial.fit,
    "fbcca": windowed.fit_fbcca,
    "cca": windowed.fit_cca,
    "psda": windowed.fit_psda,
}
_USUAL_SCREENING = PassCriteria(least_accuracy=0.75, needs_silence=True)
# The published decoders are screened as published, with no regard to rest.
_SCREENINGS = {
    "cca": PassCriteria(windowed.SCREENING_ACCURACY, needs_silence=False),
    "psda": PassCriteria(0.75, needs_silence=False),
}


def fit_ssvep(recording: Recording, decoder: str, targets: int | None) -> Calibration:
    lesson = whole = training_set_of(recording)
    parameters, rehearsal = _FITTERS[decoder](lesson)
    if targets is not None:
        kept = tuple(whole.frequencies[target] for target in rehearsal.best_targets(targets))
        if kept != whole.frequencies:
            lesson = whole.keeping(kept)
            parameters, rehearsal = _FITTERS[decoder](lesson)
    answers = rehearsal.answers()
    confusion, seconds = answers.user_model()
    dropped = [hertz for hertz in whole.frequencies if hertz not in lesson.frequencies]
    screening = _SCREENINGS.get(decoder, _USUAL_SCREENING)
    return Calibration(
        decoder=decoder,
        paradigm=Paradigm.SSVEP,
        channels=recording.channels,
        frequencies=lesson.frequencies,
        parameters=parameters,
        confusion=confusion,
        seconds=seconds,
        verdict=verdict_on(lesson, answers, screening, dropped),
    )
