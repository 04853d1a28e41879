"""Opens EDF, EDF+, BDF and BDF+."""

import re
from typing import BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.conventions import (
    CYTON_FULL_SCALE,
    EQUIPMENT,
    FORMAT_VERSION,
    GAP,
    StatusBits,
)
from lumispell.storage.recordings.edf.contents import Contents, record_count, scan
from lumispell.storage.recordings.edf.header import EdfHeader, Signal, read_header
from lumispell.storage.recordings.edf.records import Records
from lumispell.storage.recordings.gaps import Reader, blanked, with_gaps
from lumispell.storage.recordings.resampling import REACH, interpolated
from lumispell.storage.recordings.signal_names import MICROVOLTS_IN, may_be_eeg
from lumispell.storage.recordings.source import Source, check_size

_SLOWEST_EEG = 50.0
"""Hertz. A slower signal cannot show the usual EEG bands, and is taken for a sensor."""


def open_edf(file: BinaryIO) -> Source:
    header = read_header(file)
    records = Records(file, header)
    ours = _is_ours(header)
    chosen = _eeg_signals(header, ours)
    eeg = [header.signals[index] for index in chosen]
    per_record = max(signal.per_record for signal in eeg)
    rate = per_record / header.record_seconds
    check_size(rate, len(eeg), record_count(records, ours) * per_record)
    contents = scan(records, ours)
    if not contents.count:
        raise InputError("it has a header but no samples; check that it is the right file")
    stored, gaps = contents.count * per_record, contents.pauses(per_record)
    check_size(rate, len(eeg), stored + sum(missing for _, missing in gaps))
    annotations = contents.events()
    read = with_gaps(_reader(records, chosen, contents.count, ours), len(eeg), stored, gaps)
    if not ours:
        skipped = [event for event in annotations if event.text == GAP]
        spans = [(round(e.onset * rate), round((e.onset + e.duration) * rate)) for e in skipped]
        read = blanked(read, spans)
    return Source(
        format=("EDF" if header.width == 2 else "BDF") + ("+" if contents.times else ""),
        rate=rate,
        channels=tuple(signal.label for signal in eeg),
        length=stored + sum(missing for _, missing in gaps),
        stored=stored,
        read=read,
        rails=np.array([_rails(signal) for signal in eeg]),
        annotations=tuple(annotations),
        left_out=tuple(
            signal.label
            for index, signal in enumerate(header.signals)
            if index not in chosen and not signal.holds_annotations
        ),
        warnings=tuple(_warnings(header, contents, eeg, per_record)),
        ours=ours,
    )


def read_edf_annotations(file: BinaryIO) -> list[Annotation]:
    """The events alone, as of a hypnogram, which has no EEG."""
    header = read_header(file)
    return scan(Records(file, header), _is_ours(header)).events()


def _is_ours(header: EdfHeader) -> bool:
    found = re.search(EQUIPMENT + r"([0-9]+)", header.recording)
    if found and int(found[1]) > FORMAT_VERSION:
        raise InputError(
            f"it is a version {found[1]} recording, and this release reads {FORMAT_VERSION}; "
            "upgrade Lumispell"
        )
    labels = [signal.label for signal in header.signals]
    return found is not None and labels[-2:] == ["Status", "BDF Annotations"]


def _eeg_signals(header: EdfHeader, ours: bool) -> list[int]:
    candidates = [
        (index, signal)
        for index, signal in enumerate(header.signals[: -2 if ours else None])
        if signal.gain and signal.per_record and not signal.holds_annotations
        if signal.unit.lower() in MICROVOLTS_IN and (ours or may_be_eeg(signal.label))
    ]
    if not candidates or header.record_seconds < 1e-6:
        raise InputError("it holds no EEG signal in volts; check that it is the right file")
    # Sleep laboratories store slow sensors with no unit beside the EEG.
    fastest = max(signal.per_record for _, signal in candidates)
    fewest = min(fastest, _SLOWEST_EEG * header.record_seconds)
    return [index for index, signal in candidates if signal.per_record >= fewest]


def _reader(records: Records, chosen: list[int], count: int, ours: bool) -> Reader:
    signals = records.header.signals
    per_record = max(signals[index].per_record for index in chosen)
    slowest = min(signals[index].per_record for index in chosen)
    margin = -(-REACH // slowest) if slowest < per_record else 0
    status = len(signals) - 2

    def read(start: int, stop: int) -> Floats:
        first = max(0, start // per_record - margin)
        batch = records.read(first, min(count, -(-stop // per_record) + margin))
        low, high = start - first * per_record, stop - first * per_record
        eeg = np.empty((len(chosen), stop - start))
        for row, index in zip(eeg, chosen, strict=True):
            signal, values = signals[index], records.physical(batch, index)
            if signal.per_record == per_record:
                row[:] = values[low:high]
            else:
                row[:] = interpolated(values, np.arange(low, high) * signal.per_record / per_record)
            row *= MICROVOLTS_IN[signal.unit.lower()]
        if ours and signals[status].per_record == per_record:
            eeg[:, records.digital(batch, status)[low:high] & int(StatusBits.LOST) > 0] = np.nan
        return eeg

    return read


def _rails(signal: Signal) -> tuple[float, float]:
    scale = MICROVOLTS_IN[signal.unit.lower()]
    low, high = sorted(scale * limit for limit in signal.physical)
    if abs(high / CYTON_FULL_SCALE - 1) < 0.01 and abs(low / CYTON_FULL_SCALE + 1) < 0.01:
        return 0.9 * low, 0.9 * high
    # Many writers fit the range to the data, so only its very ends mean anything.
    count = 1.5 * scale * abs(signal.gain)
    return low + count, high - count


def _warnings(
    header: EdfHeader, contents: Contents, eeg: list[Signal], per_record: int
) -> list[str]:
    warnings = [
        f"'{header.signals[index].label}' changes too often to be read as events"
        for index, trigger in contents.triggers.items()
        if trigger.noisy
    ]
    if contents.count < header.records:
        warnings.append(f"only {contents.count} of its {header.records} records are there")
    slower = [
        f"{signal.label} ({signal.per_record / header.record_seconds:g} Hz)"
        for signal in eeg
        if signal.per_record < per_record
    ]
    if slower:
        rate = per_record / header.record_seconds
        warnings.append(f"resampled to {rate:g} Hz: {', '.join(slower)}")
    return warnings
