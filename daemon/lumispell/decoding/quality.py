"""Tells a carer which electrodes to check, and why."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.signals import Samples
from lumispell.decoding.filters import MAINS, bridged

_SECONDS = 2.0
"""Long enough to tell mains from muscle, and short enough to follow a carer's hands."""
_CAPACITY = 4096
"""Samples: `_SECONDS` at up to 2,048 Hz."""
_FULL_SCALES = (187_500.0, 15_686.0)
"""Microvolts, of a Cyton and of a Ganglion."""
_FLAT_MICROVOLTS = 0.05
"""Root mean square, under the noise of a Cyton's own amplifier."""
_FLOATING_MICROVOLTS = 5000.0
"""From one sample to the next. Only an input in the open air picks up so much of the mains."""
_MAINS_MICROVOLTS = 40.0
"""Root mean square. Several times ordinary EEG, so a sign of poor contact; a judgement."""
_MUSCLE_MICROVOLTS = 20.0
"""Root mean square from 25 to 47 Hz, where EEG has a few; a judgement."""
_BLINK_MICROVOLTS = 150.0
"""Peak to peak from 1 to 6 Hz, more than waking EEG reaches; a judgement."""


@dataclass(frozen=True, slots=True)
class ChannelQuality:
    """How one electrode is doing."""

    channel: str
    good: bool
    fault: str = ""
    """`no signal`, `railed`, `flat`, `mains 50 Hz`, `mains 60 Hz`, `muscle`, `blinks` or empty."""


class QualityMonitor:
    """Judges each electrode of the live stream.

    Feeding only copies samples. The last two seconds are judged when a report is asked for.
    """

    def __init__(self, channels: Sequence[str]) -> None:
        self._channels = tuple(channels)
        self._ring = np.full((len(channels), _CAPACITY), np.nan)
        self._written = 0
        self._rate = 0.0
        self._judged = 0
        self._report: tuple[ChannelQuality, ...] = ()

    def feed(self, samples: Samples) -> None:
        eeg = samples.eeg[:, -_CAPACITY:]
        first, count = self._written % _CAPACITY, eeg.shape[1]
        if first + count <= _CAPACITY:
            self._ring[:, first : first + count] = eeg
        else:
            self._ring[:, np.arange(first, first + count) % _CAPACITY] = eeg
        self._written += count
        self._rate = samples.rate

    def report(self) -> tuple[ChannelQuality, ...]:
        """Judged afresh only after a second of new signal, and so empty for the first."""
        if self._written - self._judged > self._rate:
            self._judged, self._report = self._written, self._judge()
        return self._report

    def has_lost_contact(self) -> bool:
        """Whether no electrode can be on the head. It is cheap enough to ask every second."""
        recent = self._recent()
        recent = recent[:, np.isfinite(recent).all(axis=0)]
        # Missing samples are the headset's own fault to report.
        if recent.shape[1] <= self._rate:
            return False
        spread = recent.std(axis=1)
        floating = np.diff(recent, axis=1).std(axis=1) > _FLOATING_MICROVOLTS
        return bool((_railed(recent) | (spread < _FLAT_MICROVOLTS) | floating).all())

    def _recent(self) -> Floats:
        count = min(self._written, round(_SECONDS * self._rate), _CAPACITY)
        return self._ring[:, np.arange(self._written - count, self._written) % _CAPACITY]

    def _judge(self) -> tuple[ChannelQuality, ...]:
        recent = self._recent()
        return tuple(
            # Everyone blinks, and no electrode is to blame.
            ChannelQuality(channel, fault in ("", "blinks"), fault)
            for channel, fault in zip(self._channels, faults(recent, self._rate), strict=True)
        )


def faults(eeg: Floats, rate: float) -> list[str]:
    """The worst fault of each channel in a second or more of (channels, samples) in microvolts."""
    finite = np.isfinite(eeg)
    eeg = bridged(eeg, finite)
    count = eeg.shape[1]
    line = np.linspace(-1, 1, count)
    centred = eeg - eeg.mean(axis=1, keepdims=True) - np.outer(eeg @ line / (line @ line), line)
    hertz = np.fft.rfftfreq(count, 1 / rate)
    taper = np.hanning(count)
    power = 2 * np.abs(np.fft.rfft(centred * taper)) ** 2 / (count * taper @ taper)
    slow = np.fft.irfft(np.fft.rfft(centred) * ((hertz >= 1) & (hertz <= 6)), count)

    def microvolts(low: float, high: float) -> Floats:
        return np.asarray(np.sqrt(power[:, (hertz >= low) & (hertz <= high)].sum(axis=1)))

    signs = {
        "no signal": finite.mean(axis=1) < 0.5,
        "railed": _railed(eeg),
        "flat": centred.std(axis=1) < _FLAT_MICROVOLTS,
        **{f"mains {at:g} Hz": microvolts(at - 2, at + 2) > _MAINS_MICROVOLTS for at in MAINS},
        "muscle": microvolts(25, 47) > _MUSCLE_MICROVOLTS,
        "blinks": np.ptp(slow, axis=1) > _BLINK_MICROVOLTS,
    }
    return [next((name for name in signs if signs[name][row]), "") for row in range(len(eeg))]


def _railed(eeg: Floats) -> Bools:
    """At a known converter's limit, or clipped at any other, for a tenth of the time."""
    size = np.abs(eeg)
    peak = size.max(axis=1)
    at_limit = (np.abs(peak[:, None] / _FULL_SCALES - 1) <= 1e-3).any(axis=1)
    clipped = (size == peak[:, None]).mean(axis=1) > 0.1
    return np.asarray(clipped & (at_limit | (peak > 1000) & (np.ptp(eeg, axis=1) > 100)))
