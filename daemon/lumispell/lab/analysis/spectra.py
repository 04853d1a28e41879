"""Filters and spectra, as in Norton's dissertation (Illinois, 2017).

scipy.signal is imported on use: a refusal should not wait for its second and its 80 MB.
"""

import numpy as np

from lumispell.core.arrays import Floats

PADDING = 4
"""Times the length of an epoch, so that a frequency between bins loses little."""
HARMONICS = (1, 2, 3)
LOWEST_HERTZ, USUAL_TOP_HERTZ = 0.5, 30.0
"""The band of Norton's analysis."""
NOTCH_REACH_HERTZ = 0.75
"""A judgement: wider than mains drifts, and narrow beside the harmonics."""
HANN_BANDWIDTH = 1.5
"""The Hann window's equivalent noise bandwidth, in units of one over its duration."""

_ALPHA_BAND = (8.0, 14.0)
"""Hertz."""
_ALPHA_PROMINENCE = 1.2
"""Times the power of the slope under a peak. A judgement."""
_ALPHA_DOUBT = 5.5
"""About three standard deviations of the log of smoothed power, from one second of noise."""


def frequencies_of(count: int, rate: float) -> Floats:
    """Of the bins of a real FFT of `count` points."""
    return np.asarray(np.fft.rfftfreq(count, 1 / rate), np.float64)


def detrended(eeg: Floats) -> Floats:
    """Each row of (channels, n) less its least-squares line."""
    from scipy.signal import detrend

    return np.asarray(detrend(eeg))


def filter_gain(hertz: Floats, top: float, mains: float | None) -> Floats:
    """Exactly 1 from 0.5 Hz to `top`, with raised-cosine edges outside that and round the mains."""

    def rising(start: float, stop: float, along: Floats) -> Floats:
        return np.asarray(
            0.5 - 0.5 * np.cos(np.pi * np.clip((along - start) / (stop - start), 0, 1))
        )

    gain = rising(0.05, LOWEST_HERTZ, hertz) * rising(top + 5, top, hertz)
    if mains is not None:
        gain *= rising(NOTCH_REACH_HERTZ / 3, NOTCH_REACH_HERTZ, np.abs(hertz - mains))
    return gain


def filtered(eeg: Floats, rate: float, top: float, mains: float | None) -> Floats:
    """Zero-phase, by FFT. It wraps round, so `eeg` needs margins that are then thrown away."""
    count = eeg.shape[1]
    size = -(-count // 512) * 512
    gain = filter_gain(frequencies_of(size, rate), top, mains)
    return np.fft.irfft(np.fft.rfft(detrended(eeg), size) * gain, size)[:, :count]


def power_density(eeg: Floats, rate: float, padding: int = PADDING) -> Floats:
    """One-sided, in µV²/Hz: 2 |FFT(w x)|² / (rate Σw²) for a Hann window w.

    (channels, n) gives (channels, padding n / 2 + 1). Its root is the amplitude spectral density.
    """
    from scipy.signal import periodogram

    size = padding * eeg.shape[-1]
    power: Floats = periodogram(eeg, rate, "hann", size)[1]
    # scipy leaves the two end bins undoubled, which would put a dip at each end of a plot.
    power[..., [0] if size % 2 else [0, -1]] *= 2
    return power


def amplitude_of(excess_power: Floats, seconds: float) -> Floats:
    """Of the sinusoid that adds this density at its own frequency: A = √(2 B ΔP), B = 1.5 / T.

    The sign of ΔP is kept, so that no response averages to nothing.
    """
    size = np.sqrt(2 * HANN_BANDWIDTH / seconds * np.abs(excess_power))
    return np.asarray(np.sign(excess_power) * size)


def snr_decibels(power: Floats, hertz: Floats, harmonics: Floats) -> Floats:
    """Mean power at the harmonics over that of the rest of 5-30 Hz, ±0.3 Hz left out. By row."""
    distance = np.abs(hertz[:, None] - harmonics)
    noise = (hertz >= 5) & (hertz <= 30) & (distance.min(axis=1) > 0.3)
    if not noise.any():
        return np.full(len(power), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = power[:, distance.argmin(axis=0)].mean(axis=1) / power[:, noise].mean(axis=1)
        return np.asarray(10 * np.log10(ratio))


def alpha_frequency(power: Floats, hertz: Floats, seconds: float) -> float | None:
    """The highest peak from 8 to 14 Hz, smoothed over 1 Hz, if it stands out of the slope.

    `seconds` of EEG went into `power`. The fewer they are, the higher noise alone can reach.
    """
    near = (hertz >= 5) & (hertz <= 18)
    if hertz[-1] < 18 or not (power[near] > 0).all():
        return None
    kernel = np.hanning(2 * round(0.5 / (hertz[1] - hertz[0])) + 3)
    smooth = np.convolve(power, kernel / kernel.sum(), "same")[near]
    hertz = hertz[near]
    band = (hertz >= _ALPHA_BAND[0]) & (hertz <= _ALPHA_BAND[1])
    slope = np.polyfit(np.log(hertz[~band]), np.log(smooth[~band]), 1)
    prominence = max(_ALPHA_PROMINENCE, np.exp(_ALPHA_DOUBT / np.sqrt(seconds)))
    prominent = smooth > prominence * np.exp(np.polyval(slope, np.log(hertz)))
    peaks = band & prominent & (smooth > np.roll(smooth, 1)) & (smooth >= np.roll(smooth, -1))
    return float(hertz[peaks][smooth[peaks].argmax()]) if peaks.any() else None
