"""Reads an amplifier's LSL stream as the driver of a headset."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.devices.headsets.driver import HeadsetError, Packets
from lumispell.devices.lsl.liblsl import HEADSET_SETTING, load_pylsl
from lumispell.storage.recordings.signal_names import microvolts_in

NO_STREAM = (
    "No EEG stream was found. Start the amplifier's program and its LSL stream, "
    "and check that both computers are on the same network."
)
LOST_STREAM = "The EEG stream has ended. Start the amplifier's program and its LSL stream again."

_SEARCH_SECONDS = 1.0
"""Two of liblsl's queries, so that every stream on the network has answered."""
_CONNECT_SECONDS = 2.0
_BUFFER_SECONDS = 10
"""liblsl would keep six minutes. Older samples than this are of no use to a live decoder."""
_LOWEST_RATE, _HIGHEST_RATE = 60.0, 20_000.0
"""Hertz. A slower stream cannot carry the response to any of the usual flicker."""
_JITTER_HALF_LIFE_SECONDS = 30.0
"""A judgement: long enough to remember how a wireless link stalls."""
_SETTLING_SECONDS = 1.0
"""For this long the times only show how much they jitter."""


class StreamFinder:
    """Finds the person's stream, and after a fault only that one, never a neighbour's."""

    def __init__(self, address: str) -> None:
        self._address = address.strip()
        self._known: tuple[str, str] | None = None

    def find(self, pylsl: Any) -> Any:
        streams = [info for info in pylsl.resolve_streams(_SEARCH_SECONDS) if self._fits(info)]
        if not streams:
            raise HeadsetError(NO_STREAM)
        if len(streams) > 1:
            names = ", ".join(sorted(f"{i.name():.30} ({i.source_id():.30})" for i in streams[:4]))
            raise HeadsetError(
                f"There are several EEG streams: {names}. "
                "Put this person's name or id in the setting 'headset.address'."
            )
        return streams[0]

    def keep_to(self, info: Any) -> None:
        self._known = info.name(), info.hostname()

    def _fits(self, info: Any) -> bool:
        if not info.nominal_srate():
            return False
        is_eeg = info.type().lower() in ("eeg", "exg")
        if self._address:
            # A Muse's accelerometer has the same name and id as its EEG.
            is_named = self._address.casefold() in (
                info.name().casefold(),
                info.source_id().casefold(),
            )
            return is_named and (is_eeg or info.type().lower() in ("", "signal", "data"))
        return is_eeg and self._known in (None, (info.name(), info.hostname()))


class LslDriver:
    """One connection to a stream. Its rows are those of `channels`, in microvolts."""

    def __init__(self, finder: StreamFinder, channels: Sequence[str]) -> None:
        self._pylsl = pylsl = load_pylsl(HEADSET_SETTING)
        found = finder.find(pylsl)
        self.name, self.rate = str(found.name()), float(found.nominal_srate())
        if (
            found.channel_format() == pylsl.cf_string
            or not _LOWEST_RATE <= self.rate <= _HIGHEST_RATE
        ):
            raise HeadsetError(
                f"The stream {self.name:.30} is not raw EEG: it has text, or {self.rate:g} samples "
                "a second. Have the amplifier's program send its raw EEG."
            )
        # liblsl's own recovery would hide a break, and could wait for ever.
        self._inlet = pylsl.StreamInlet(found, _BUFFER_SECONDS, recover=False)
        try:
            labels, units = _described(self._inlet.info(_CONNECT_SECONDS))
            self._rows = _rows_for(channels, labels, self.name)
            self._inlet.open_stream(_CONNECT_SECONDS)
        except (pylsl.util.LostError, pylsl.util.TimeoutError) as error:
            raise HeadsetError(LOST_STREAM) from error
        finder.keep_to(found)
        self._scales = np.array([[microvolts_in(units[row]) or 1.0] for row in self._rows])
        self._used = [place for place, name in enumerate(channels) if name]
        self._numbers = SampleNumbering(self.rate)

    def read(self) -> Packets:
        try:
            rows, times = self._inlet.pull_chunk(0.0, round(self.rate), as_numpy=True)
        except self._pylsl.util.LostError as error:
            raise HeadsetError(LOST_STREAM) from error
        eeg = rows.T[self._rows] * self._scales
        packets = Packets(self._numbers.of(times), eeg, np.zeros(len(times), bool))
        # Some programs send NaN for what they lost.
        return packets[np.isfinite(eeg[self._used]).all(axis=0)]

    def close(self) -> None:
        self._inlet.close_stream()


class SampleNumbering:
    """Numbers a stream's samples by their times, skipping those that its source lost.

    A source may stamp samples as they reach it, in bursts. So a step in time is a loss only if it
    is clearly more than the stream's own jitter, and no later sample at hand has made it up.
    """

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._next = 0
        self._last: float | None = None
        self._jitter = 0.0

    def of(self, times: Floats) -> Ints:
        if not len(times):
            return np.zeros(0, np.int64)
        before = times[0] - 1 / self._rate if self._last is None else self._last
        late = np.nan_to_num(np.diff(times, prepend=before) * self._rate - 1, posinf=0, neginf=0)
        lateness = np.cumsum(late)
        floor = np.minimum.accumulate(lateness[::-1])[::-1]
        rises = np.diff(np.maximum(floor, 0), prepend=0)
        # Whatever the times have made up, they had run late by.
        made_up = min(self._rate, max(float((lateness - floor).max()), -float(floor[0])))
        self._jitter *= 0.5 ** (len(times) / self._rate / _JITTER_HALF_LIFE_SECONDS)
        self._jitter = max(self._jitter, made_up)
        # A step beyond the buffer is a clock that was set.
        is_lost = (rises > 0.6 + 2 * self._jitter) & (rises < _BUFFER_SECONDS * self._rate)
        if self._next < _SETTLING_SECONDS * self._rate:
            self._jitter, is_lost = max(self._jitter, float(rises.max())), is_lost & False
        numbers = (
            self._next + np.cumsum(np.where(is_lost, np.round(rises), 0) + 1).astype(np.int64) - 1
        )
        self._next, self._last = int(numbers[-1]) + 1, float(times[-1])
        return numbers


def _described(info: Any) -> tuple[list[str], list[str]]:
    """Each channel's label and unit, which are empty where the stream gives none."""
    labels, units = [], []
    channel = info.desc().child("channels").child("channel")
    for _ in range(info.channel_count()):
        labels.append(channel.child_value("label").strip())
        units.append(channel.child_value("unit"))
        channel = channel.next_sibling()
    return labels, units


def _rows_for(channels: Sequence[str], labels: Sequence[str], stream: str) -> list[int]:
    """By name if the stream has every electrode, and otherwise by position, as for any board."""
    own = {label.casefold(): row for row, label in enumerate(labels) if label}
    if all(name.casefold() in own for name in channels if name):
        return [own.get(name.casefold(), 0) for name in channels]
    wrong = [
        name
        for place, name in enumerate(channels)
        if name and (place >= len(labels) or own.get(name.casefold(), place) != place)
    ]
    if wrong:
        listed = ", ".join(filter(None, labels)) or f"{len(labels)} channels"
        raise HeadsetError(
            f"The stream {stream:.30} has {listed:.200}, which 'headset.channels' does not "
            f"fit at {wrong[0]}. List only its electrodes, or one for each channel in order."
        )
    return [min(place, len(labels) - 1) for place in range(len(channels))]
