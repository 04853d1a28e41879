import numpy as np
import pytest
from scipy.linalg import subspace_angles

from lumispell.decoding.cca import canonical_correlations

PHASES = 2 * np.pi * 9 * np.arange(300) / 250
EEG = np.random.default_rng(0).standard_normal((4, 300)) + 0.3 * np.sin(PHASES + 1)


def test_it_is_the_cosine_of_the_smallest_principal_angle():
    waves = np.array([wave(order * PHASES) for order in (1, 2) for wave in (np.sin, np.cos)])
    angles = subspace_angles(*((rows - rows.mean(1, keepdims=True)).T for rows in (EEG, waves)))
    assert canonical_correlations(EEG, 250, [9]) == pytest.approx(np.cos(angles.min()))


def test_mixed_repeated_and_flat_channels_change_nothing():
    mixed = np.vstack([np.random.default_rng(1).normal(0, 1e4, (6, 4)) @ EEG, np.zeros(300)])
    assert np.allclose(*(canonical_correlations(eeg, 250, [7, 9]) for eeg in (EEG, mixed)))
