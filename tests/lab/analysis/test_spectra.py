import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import welch

from lumispell.lab.analysis.bootstrap import interval, resampled_means
from lumispell.lab.analysis.sites import position_of
from lumispell.lab.analysis.spectra import (
    alpha_frequency,
    amplitude_of,
    filtered,
    power_density,
    snr_decibels,
)
from lumispell.storage.recordings.resampling import interpolated

TIMES = np.arange(2500) / 250
HERTZ = np.fft.rfftfreq(10_000, 1 / 250)


def sine(hertz, phase=0.0):
    return np.sin(2 * np.pi * hertz * TIMES + phase)[None]


@given(st.integers(16, 700), st.integers(0, 99))
def test_the_density_is_welchs(count, seed):
    eeg = np.random.default_rng(seed).normal(5, 3, (2, count))
    _, expected = welch(eeg, 250, nperseg=count, nfft=4 * count)
    np.testing.assert_allclose(power_density(eeg, 250)[:, 1:-1], expected[:, 1:-1], atol=1e-12)


@given(st.floats(1, 30), st.floats(0.1, 50), st.floats(0, 6))
def test_a_sinusoid_gives_back_its_amplitude_between_bins_too(hertz, size, phase):
    power = interpolated(power_density(size * sine(hertz, phase), 250)[0], np.array([40 * hertz]))
    assert amplitude_of(power, 10)[0] == pytest.approx(size, rel=0.002)


@given(st.floats(2, 30))
def test_the_filter_takes_out_drift_and_mains_and_shifts_nothing(hertz):
    dirty = sine(hertz) + 5 * sine(50) + 40_000 + 300 * TIMES
    clean = filtered(dirty, 250, 63, 50.0)
    np.testing.assert_allclose(clean[:, 1000:1500], sine(hertz)[:, 1000:1500], atol=0.06)


def test_snr_is_the_harmonics_over_the_rest_whatever_the_scale():
    power = np.ones(len(HERTZ))
    power[[320, 640, 960]] = 10, 19, 1
    power[330] = 1000  # Within 0.3 Hz of a harmonic, so in neither part.
    snr = snr_decibels(np.vstack([power, 7 * power]), HERTZ, np.array([8.0, 16, 24]))
    np.testing.assert_allclose(snr, 10)


@given(st.floats(8.6, 13.4))
def test_alpha_is_the_peak_above_the_slope(peak):
    slope = 1 / np.maximum(HERTZ, 1)
    bump = 0.3 * np.exp(-0.5 * ((HERTZ - peak) / 0.6) ** 2)
    assert alpha_frequency(slope + bump, HERTZ, 60) == pytest.approx(peak, abs=0.1)
    assert alpha_frequency(slope, HERTZ, 60) is None


@pytest.mark.parametrize("epochs", [1, 4, 20])
@pytest.mark.slow
def test_noise_seldom_passes_for_alpha(epochs):
    heads = np.random.default_rng(0).normal(size=(100, epochs, 2500))
    found = [alpha_frequency(power_density(h, 250).mean(axis=0), HERTZ, 10 * epochs) for h in heads]
    assert sum(peak is not None for peak in found) <= 5


def test_the_interval_covers_the_mean_about_95_times_in_100():
    random = np.random.default_rng(0)
    bounds = [interval(resampled_means(random.normal(size=(20, 1)), random)) for _ in range(300)]
    assert 0.91 < np.mean([low < 0 < high for low, high in bounds]) < 0.98
    assert np.isnan(interval(resampled_means(np.ones((2, 1)), random))).all()


def test_sites_lie_where_their_names_say():
    assert position_of("Cz") == (0, 0)
    assert (
        position_of("EEG O1-A2") == position_of("o1..") == pytest.approx((-0.247, -0.761), abs=1e-3)
    )
    assert position_of("T4") == position_of("T8") == (0.8, 0)
    assert position_of("TP10")[0] > position_of("TP8")[0] > position_of("CP4")[0] > 0
    assert position_of("EXG Channel 3") is None
