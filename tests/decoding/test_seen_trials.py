from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation, Recording
from lumispell.decoding.registry import uncalibrated
from lumispell.decoding.seen_trials import require_other_trials, with_signatures
from tests.support.ssvep import Subject, runs, subjects


def fitted_on(recording):
    return with_signatures(uncalibrated((7, 9), recording.channels), recording)


def later(recording, seconds):
    notes = tuple(replace(note, onset=note.onset + seconds) for note in recording.annotations)
    return replace(recording, annotations=notes)


@pytest.mark.parametrize(
    "copy",
    [
        lambda run: run,
        lambda run: replace(run, eeg=np.round(run.eeg * -20) + 1000),
        lambda run: replace(run, annotations=run.annotations[5:8]),
        lambda run: replace(run, eeg=run.eeg[:, ::2], rate=run.rate / 2),
        lambda run: later(run, 1 / run.rate),
    ],
    ids=["same", "rescaled", "excerpt", "resampled", "a sample later"],
)
def test_a_copy_of_the_fitted_trials_is_recognised(copy):
    run = Subject().run()
    with pytest.raises(InputError, match="calibrated on"):
        require_other_trials(fitted_on(run), copy(run))


def test_other_trials_pass_even_if_all_are_nearly_alike():
    def phase_locked(seed):
        noise = np.random.default_rng(seed).normal(0, 0.01, (2, 250 * 60))
        notes = tuple(Annotation(onset, 3, "ssvep 7") for onset in range(0, 56, 4))
        wave = np.sin(2 * np.pi * 7 * np.arange(250 * 60) / 250)
        return Recording(wave + noise, 250, ("O1", "O2"), notes)

    calibration = fitted_on(phase_locked(0))
    require_other_trials(calibration, phase_locked(1))
    with pytest.raises(InputError):
        require_other_trials(calibration, phase_locked(0))


@pytest.mark.parametrize("folder", ["led3", "led4", "oz"])
def test_real_runs_are_told_apart(data, folder):
    for subject in subjects(folder):
        first, *others = runs(folder, subject)
        calibration = fitted_on(first)
        for other in others:
            require_other_trials(calibration, other)
        with pytest.raises(InputError):
            require_other_trials(calibration, first)
