"""One pass over the records of an EDF or BDF file, for their times and their events."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.edf.annotations import (
    END_OF_TEXT,
    decode_annotations,
    record_time,
)
from lumispell.storage.recordings.edf.header import EdfHeader
from lumispell.storage.recordings.edf.records import Bytes, Records
from lumispell.storage.recordings.signal_names import is_trigger
from lumispell.storage.recordings.source import MOST_EVENTS
from lumispell.storage.recordings.triggers import TriggerChannel

_MOST_TIMED_RECORDS = 10_000_000
"""Their times take 80 MB."""
_TRIGGER_BITS = 0xFFFF
"""BioSemi keeps the state of its amplifier in the bits above these."""


@dataclass
class Contents:
    """The times and events that a pass over an EDF or BDF file has found."""

    header: EdfHeader
    count: int
    """Of records."""
    times: "array[float]" = field(default_factory=lambda: array("d"))
    """When each record starts, in a file that has annotations."""
    annotations: list[Annotation] = field(default_factory=list)
    triggers: dict[int, TriggerChannel] = field(default_factory=dict)

    def events(self) -> list[Annotation]:
        """In seconds from the first sample, which may lie a fraction after the header's time."""
        header, zero = self.header, self.times[0] if self.times else 0.0
        events = [replace(event, onset=event.onset - zero) for event in self.annotations]
        for index, trigger in self.triggers.items():
            for event in trigger.events(header.signals[index].per_record / header.record_seconds):
                onset = event.onset
                if self._may_pause:
                    record = min(int(onset / header.record_seconds), self.count - 1)
                    onset += self.times[record] - zero - record * header.record_seconds
                events.append(replace(event, onset=onset))
        return events

    def pauses(self, per_record: int) -> list[tuple[int, int]]:
        """The stored sample that follows each pause, and how many are missing before it."""
        if not self._may_pause:
            return []
        times = np.asarray(self.times)
        places = np.round((times - times[0]) * per_record / self.header.record_seconds)
        late = np.maximum.accumulate(places - per_record * np.arange(len(times)))
        missing = np.diff(late, prepend=0)
        return [(int(at) * per_record, int(missing[at])) for at in np.flatnonzero(missing)]

    @property
    def _may_pause(self) -> bool:
        return self.header.variant[3:5] == "+D" and bool(self.times)


def record_count(records: Records, ours: bool) -> int:
    # Ours counts a record only once it is safely on the card, so after a power cut it holds more.
    stated = records.header.records
    if ours or stated <= 0:
        return records.present
    if records.present < stated:
        raise InputError(
            f"it is cut short, with {records.present} of its {stated} records; copy it again"
        )
    return stated


def scan(records: Records, ours: bool, triggers: Sequence[int] | None = None) -> Contents:
    """`triggers` are the signals that hold events: by default, those that are named so."""
    header, signals = records.header, list(enumerate(records.header.signals))
    lists = [index for index, signal in signals if signal.holds_annotations]
    contents = Contents(header, record_count(records, ours))
    if lists and contents.count > _MOST_TIMED_RECORDS:
        raise InputError(f"it has over {_MOST_TIMED_RECORDS:,} records; split it")
    if triggers is None:
        triggers = [] if ours else [index for index, signal in signals if is_trigger(signal.label)]
    if header.record_seconds >= 1e-6:
        contents.triggers = {
            at: TriggerChannel() for at in triggers if header.signals[at].per_record
        }
    for batch in records.batches(contents.count if lists or contents.triggers else 0):
        for index, trigger in contents.triggers.items():
            trigger.feed(_trigger_codes(records, batch, index))
        for raws in zip(*(records.raw(batch, index) for index in lists), strict=True):
            raw = b"\0".join(part.tobytes() for part in raws)
            time = record_time(raw)
            if ours and time != len(contents.times):
                # A power cut can leave the end of the file unwritten.
                return replace(contents, count=len(contents.times))
            follows = contents.times[-1] + header.record_seconds if contents.times else 0.0
            contents.times.append(follows if time is None else time)
            # Counted first, since one record could hold more than fit in memory.
            if len(contents.annotations) + raw.count(END_OF_TEXT) // 2 > MOST_EVENTS:
                raise InputError(f"it has over {MOST_EVENTS:,} annotations; split it")
            contents.annotations += decode_annotations(raw)
    return contents


def _trigger_codes(records: Records, batch: Bytes, index: int) -> Floats:
    signal = records.header.signals[index]
    if signal.gain and abs(signal.physical[1] - signal.physical[0]) <= _TRIGGER_BITS:
        return np.round(records.physical(batch, index))
    return (records.digital(batch, index) & _TRIGGER_BITS).astype(np.float64)
