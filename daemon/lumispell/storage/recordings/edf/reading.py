"""Opens EDF, EDF+, BDF and BDF+."""

import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.conventions import (
    CYTON_FULL_SCALE,
    EQUIPMENT,
    FORMAT_VERSION,
    RAILED_SHARE,
    StatusBits,
)
from lumispell.storage.recordings.edf.contents import Contents, record_count, scan
from lumispell.storage.recordings.edf.header import EdfHeader, Signal, read_header
from lumispell.storage.recordings.edf.records import Records
from lumispell.storage.recordings.gaps import Reader, blanked, skipped_spans, with_gaps
from lumispell.storage.recordings.resampling import REACH, interpolated
from lumispell.storage.recordings.signal_choice import (
    MAY_BE_EEG,
    SignalChoice,
    choose_signals,
    summaries_of,
)
from lumispell.storage.recordings.signal_names import MICROVOLTS_IN, SignalKind, kind_of
from lumispell.storage.recordings.source import NO_SAMPLES, Hints, Source, check_size
from lumispell.storage.recordings.triggers import too_noisy

_SLOWEST_EEG = 50.0
"""Hertz. A slower signal cannot show the usual EEG bands, and is taken for a sensor."""


def open_edf(file: BinaryIO, hints: Hints | None = None) -> Source:
    header = read_header(file)
    records = Records(file, header)
    ours = _is_ours(header)
    choice = _choice(records, ours, hints or Hints())
    chosen = list(choice.eeg)
    eeg = [header.signals[index] for index in chosen]
    per_record = max(signal.per_record for signal in eeg)
    rate = per_record / header.record_seconds
    check_size(rate, len(eeg), record_count(records, ours) * per_record)
    contents = scan(records, ours, choice.triggers)
    if not contents.count:
        raise InputError(NO_SAMPLES)
    stored, gaps = contents.count * per_record, contents.pauses(per_record)
    check_size(rate, len(eeg), stored + sum(missing for _, missing in gaps))
    annotations = contents.events()
    read = with_gaps(_reader(records, chosen, contents.count, ours), len(eeg), stored, gaps)
    if not ours:
        read = blanked(read, skipped_spans(annotations, rate))
    lists = {signal.label for signal in header.signals if signal.holds_annotations}
    return Source(
        format=("EDF" if header.width == 2 else "BDF") + ("+" if contents.times else ""),
        rate=rate,
        channels=choice.channels,
        length=stored + sum(missing for _, missing in gaps),
        stored=stored,
        read=read,
        rails=np.array([_rails(signal) for signal in eeg]),
        annotations=tuple(annotations),
        left_out=tuple(name for name in choice.left_out if name not in lists),
        warnings=(*_warnings(header, contents, eeg, per_record), *choice.warnings),
        ours=ours,
        gaps=tuple(gaps),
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


def _choice(records: Records, ours: bool, hints: Hints) -> SignalChoice:
    header = records.header
    possible = _possible_eeg(header, ours)
    kinds = [_kind(signal, at in possible, ours) for at, signal in enumerate(header.signals)]
    fastest = max(
        header.signals[at].per_record
        for at in [at for at in possible if kinds[at] in MAY_BE_EEG] or possible
    )
    count = record_count(records, ours)
    check_size(
        fastest / header.record_seconds, sum(k in MAY_BE_EEG for k in kinds), count * fastest
    )

    def blocks(places: list[int]) -> Iterator[list[Floats]]:
        for batch in records.batches(count):
            yield [records.physical(batch, at) for at in places]

    names = [signal.label for signal in header.signals]
    choice = choose_signals(names, kinds, summaries_of(kinds, blocks), hints, in_volts=True)
    for signal in (header.signals[at] for at in (*choice.eeg, *choice.triggers)):
        if signal.holds_annotations or not signal.per_record:
            raise InputError(f"'{signal.label}' has no samples; name another signal")
    return choice


def _kind(signal: Signal, is_possible: bool, ours: bool) -> SignalKind:
    if ours or signal.holds_annotations or not signal.per_record:
        return SignalKind.EEG if is_possible else SignalKind.OTHER
    kind = kind_of(signal.label) if signal.label else SignalKind.NUMBERED
    return SignalKind.PIN if kind in MAY_BE_EEG and not is_possible else kind


def _possible_eeg(header: EdfHeader, ours: bool) -> list[int]:
    """The signals that are in volts, and fast enough."""
    candidates = [
        (index, signal)
        for index, signal in enumerate(header.signals[: -2 if ours else None])
        if signal.gain and signal.per_record and not signal.holds_annotations
        if signal.unit.lower() in MICROVOLTS_IN
    ]
    named = [signal for _, signal in candidates if ours or kind_of(signal.label) in MAY_BE_EEG]
    if not candidates or header.record_seconds < 1e-6:
        raise InputError("it holds no EEG signal in volts; check that it is the right file")
    # Sleep laboratories store slow sensors with no unit beside the EEG.
    fastest = max(signal.per_record for signal in named or [signal for _, signal in candidates])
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
            row *= MICROVOLTS_IN.get(signal.unit.lower(), 1.0)
        if ours and signals[status].per_record == per_record:
            eeg[:, records.digital(batch, status)[low:high] & int(StatusBits.LOST) > 0] = np.nan
        return eeg

    return read


def _rails(signal: Signal) -> tuple[float, float]:
    scale = MICROVOLTS_IN.get(signal.unit.lower(), 1.0)
    low, high = sorted(scale * limit for limit in signal.physical)
    if abs(high / CYTON_FULL_SCALE - 1) < 0.01 and abs(low / CYTON_FULL_SCALE + 1) < 0.01:
        return RAILED_SHARE * low, RAILED_SHARE * high
    # Many writers fit the range to the data, so only its very ends mean anything.
    count = 1.5 * scale * abs(signal.gain)
    return low + count, high - count


def _warnings(
    header: EdfHeader, contents: Contents, eeg: list[Signal], per_record: int
) -> list[str]:
    warnings = [
        too_noisy(header.signals[index].label)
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
