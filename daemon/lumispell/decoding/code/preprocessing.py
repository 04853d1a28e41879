"""Filters the stream, lowers its rate, and keeps its last seconds with their times."""

import math
from typing import TypeVar

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording, Samples
from lumispell.decoding.filters import BandPass

Times = TypeVar("Times", float, Floats)

# Hertz. The filter need only remove drift and mains, since the model whitens what is left.
_BAND = 2.0, 45.0
_WANTED_RATE = 120.0
# A measured rate within this share of a whole multiple of the model's is that multiple.
_SAME_RATE = 0.03
# Samples that repeat this often come from a railed or switched-off input, never from a head.
_FLAT_SAMPLES = 6
# Samples a second. Fewer cannot hold the 40 Hz that a response reaches.
_LEAST_RATE = 90.0
# A sample this many times its channel's usual level is no EEG.
_ABSURD = 1e4


def check_rate(recording: Recording) -> None:
    if recording.rate < _LEAST_RATE:
        raise InputError(
            f"{recording.rate:g} samples a second are too few for coded flicker; "
            f"record at {_LEAST_RATE:g} Hz or more"
        )


def in_levels(eeg: Floats, gains: Floats) -> Floats:
    """(samples, channels) in units of each channel's usual level. An absurd sample is NaN."""
    return np.where(np.abs(eeg) < _ABSURD / gains, eeg, np.nan) * gains


def working_rate(rate: float) -> float:
    """The whole fraction of the headset's rate at which the decoder works."""
    return rate / max(1, round(rate / _WANTED_RATE))


class DecimatedStream:
    """The recent EEG at the working rate. Samples are numbered, and missing ones are NaN."""

    def __init__(self, channels: int, rate: float, seconds: float) -> None:
        self.end = 0
        """The number of the next sample."""
        self._rate = rate
        self._kept = round(seconds * rate)
        self._eeg = np.zeros((0, channels))
        self._filter: BandPass | None = None
        self._waiting: list[Floats] = []
        self._latest = Samples(np.zeros((channels, 0)), 0, 0.0, rate)
        self._last = np.zeros((channels, 1))
        self._step = 1.0
        self._filtered = 0
        """The headset's index of the next sample to filter."""
        self._origin = 0.0
        """The headset's index of sample 0."""

    def feed(self, samples: Samples) -> bool:
        """Says whether the stream broke off, so that earlier numbers no longer tell the time."""
        broken = self._filter is None or samples.first != self._latest.first + self._latest.count
        if broken:
            step = samples.rate / self._rate
            self._step = round(step) if abs(round(step) / step - 1) < _SAME_RATE else step
            self._filter = BandPass(len(samples.eeg), samples.rate, *_BAND, order=2)
            self._eeg, self._waiting = self._eeg[:0], []
            self._filtered, self._origin = samples.first, samples.first - self.end * self._step
        self._waiting.append(samples.eeg)
        self._latest = samples
        return broken

    @property
    def waiting(self) -> float:
        """How many samples `work` would add."""
        return (self._latest.first + self._latest.count - self._filtered) / self._step

    @property
    def oldest(self) -> int:
        """The number of the first sample that is still kept."""
        return self.end - len(self._eeg)

    def work(self) -> Floats:
        """Filter what has been fed, and give the new (samples, channels)."""
        if self._filter is None or not self._waiting:
            return self._eeg[:0]
        raw, self._waiting = np.concatenate(self._waiting, axis=1, dtype=np.float64), []
        blocks = raw[:, : raw.shape[1] // _FLAT_SAMPLES * _FLAT_SAMPLES]
        blocks = blocks.reshape(len(raw), -1, _FLAT_SAMPLES)
        flat = (blocks == blocks[..., :1]).all(axis=2)
        if flat.any():
            # The few samples after the last whole block go with it.
            block = np.minimum(np.arange(raw.shape[1]) // _FLAT_SAMPLES, flat.shape[1] - 1)
            raw[flat[:, block]] = np.nan
        with np.errstate(invalid="ignore", over="ignore"):
            filtered = np.concatenate([self._last, self._filter.apply(raw)], axis=1)
            before, self._filtered = self._filtered - 1, self._filtered + raw.shape[1]
            end = math.floor((self._filtered - 1 - self._origin) / self._step) + 1
            places = self._origin - before + self._step * np.arange(self.end, end)
            below = places.astype(int)
            new = filtered[:, below]
            if self._step % 1:
                new += (filtered[:, np.ceil(places).astype(int)] - new) * (places - below)
        self._last, self.end = filtered[:, -1:], end
        self._eeg = np.concatenate([self._eeg[-self._kept :], new.T])
        return new.T

    def place_of(self, times: Times) -> Times:
        """Times on the loop's clock as sample numbers, with their fractions."""
        latest = self._latest
        return (latest.first - self._origin + (times - latest.start) * latest.rate) / self._step

    def between(self, first: int, end: int) -> Floats:
        """(samples, channels), up to a number that has been reached."""
        kept = self._eeg[max(0, first - self.oldest) : max(0, end - self.oldest)]
        if missing := end - first - len(kept):
            return np.concatenate([np.full((missing, kept.shape[1]), np.nan), kept])
        return kept
