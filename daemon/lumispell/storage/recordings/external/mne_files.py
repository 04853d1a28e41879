"""Opens BrainVision, FIF, GDF and EEGLAB recordings through MNE, which reads them on demand."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.external.guard import crashes, library, parsing
from lumispell.storage.recordings.file_formats import GZIP_START, RecordingFormat, header_of
from lumispell.storage.recordings.gaps import blanked, skipped_spans
from lumispell.storage.recordings.signal_choice import MAY_BE_EEG, choose_signals, summaries_of
from lumispell.storage.recordings.signal_names import SignalKind, kind_of
from lumispell.storage.recordings.source import (
    LARGEST_FILE,
    MOST_CHANNELS,
    MOST_EVENTS,
    NO_SAMPLES,
    Hints,
    Source,
    check_size,
)
from lumispell.storage.recordings.triggers import events_of_triggers
from lumispell.storage.textfile import MEGABYTE, open_input

_READERS = {
    RecordingFormat.BRAINVISION: ("read_raw_brainvision", ".vhdr"),
    RecordingFormat.FIF: ("read_raw_fif", ".fif"),
    RecordingFormat.GDF: ("read_raw_gdf", ".gdf"),
    RecordingFormat.EEGLAB: ("read_raw_eeglab", ".set"),
}
_LARGEST_SET = 512 * MEGABYTE
"""A .set file is read whole. One with its samples in an .fdt file is small."""
_LARGEST_HEADER = 16 * MEGABYTE
_MOST_SIGNALS = 1024
"""As for EDF."""
_BLOCK_VALUES = 1 << 19
_FIFF_VOLTS = 107
_JOINS = re.compile(r"(?i)(bad |edge )?boundary|new segment.*")


def open_with_mne(path: Path, format: RecordingFormat, hints: Hints, stack: ExitStack) -> Source:
    name = format.value
    raw = _raw(header_of(path), format, stack)
    with parsing(name):
        types = raw.get_channel_types()
    rate, names, length = float(raw.info["sfreq"]), list(raw.ch_names), int(raw.n_times)
    kinds = [_kind(*pair) for pair in zip(names, types, strict=True)]
    if {"STI 014", "STI101"} & set(names):
        # That is the sum of a Neuromag's trigger lines, each of which has a channel too.
        lines = [re.fullmatch(r"STI ?\d+", n) and n not in ("STI 014", "STI101") for n in names]
        kinds = [
            SignalKind.OTHER if is_line else k for is_line, k in zip(lines, kinds, strict=True)
        ]
    check_size(rate, sum(kind in MAY_BE_EEG for kind in kinds), length)
    if not length:
        raise InputError(NO_SAMPLES)
    # MNE marks a trigger channel as volts too, though it holds codes.
    scales = np.array(
        [
            1e6 if channel["unit"] == _FIFF_VOLTS and type != "stim" else 1.0
            for channel, type in zip(raw.info["chs"], types, strict=True)
        ]
    )

    def read(places: Sequence[int], start: int, stop: int) -> Floats:
        values = np.empty((len(places), stop - start))
        # MNE reads every signal of a stretch, whichever are asked for.
        step = max(1, _BLOCK_VALUES // len(names))
        with parsing(name):
            for low in range(start, stop, step):
                high = min(stop, low + step)
                part = raw.get_data(list(places), low, high, verbose="critical")
                values[:, low - start : high - start] = part * scales[list(places), None]
        return np.where(np.abs(values) < 1e18, values, np.nan)

    def blocks(places: Sequence[int]) -> Iterator[Floats]:
        step = max(1, _BLOCK_VALUES // len(names))
        return (read(places, at, min(length, at + step)) for at in range(0, length, step))

    choice = choose_signals(names, kinds, summaries_of(kinds, blocks), hints, in_volts=True)
    check_size(rate, len(choice.eeg), length)
    # A file that was cut short is refused now, and not halfway through an analysis.
    read(choice.eeg, length - 1, length)
    triggers = [names[at] for at in choice.triggers]
    coded, warnings = events_of_triggers(
        triggers, (np.round(block, 3) for block in blocks(choice.triggers)), rate
    )
    events = _annotations(raw)
    if joins := {
        event.onset for event in events if event.onset > 0 and _JOINS.fullmatch(event.text)
    }:
        warnings.append(f"it was paused or cut in {len(joins)} places, which are not gaps here")
    return Source(
        format=name,
        rate=rate,
        channels=choice.channels,
        length=length,
        stored=length,
        read=blanked(
            lambda start, stop: read(choice.eeg, start, stop), skipped_spans(events, rate)
        ),
        rails=np.tile([-np.inf, np.inf], (len(choice.eeg), 1)),
        annotations=(*events, *coded),
        left_out=choice.left_out,
        warnings=(*choice.warnings, *warnings, *_missing_markers(header_of(path), format)),
    )


def _raw(path: Path, format: RecordingFormat, stack: ExitStack) -> Any:
    reader, suffix = _READERS[format]
    mne_io = library("mne.io", format.value)
    if format is RecordingFormat.BRAINVISION:
        _check_brainvision(path)
    elif format is RecordingFormat.EEGLAB and path.stat().st_size > _LARGEST_SET:
        raise InputError(
            f"it is over the {_LARGEST_SET // MEGABYTE} MB limit for a .set file; "
            "have EEGLAB save it as two files, .set and .fdt"
        )
    with path.open("rb") as file:
        start = file.read(256)
    suffix += ".gz" if start.startswith(GZIP_START) else ""
    if format is RecordingFormat.GDF:
        # The header ends with the number of signals: 4 bytes in version 1, and 2 since.
        _check_count(int.from_bytes(start[252 : 256 if start[4:5] == b"1" else 254], "little"))
    if not path.name.endswith(suffix):
        if format in (RecordingFormat.BRAINVISION, RecordingFormat.EEGLAB):
            raise InputError(
                f"it is a recording in the {format.value} format; end its name in {suffix}"
            )
        # MNE goes by the suffix.
        link = Path(stack.enter_context(TemporaryDirectory())) / f"raw{suffix}"
        link.symlink_to(path.resolve())
        path = link

    def opened() -> Any:
        with parsing(format.value):
            return getattr(mne_io, reader)(path, preload=False, verbose="critical")

    # scipy's reader of MATLAB files is compiled, and some damage makes it crash.
    if format is RecordingFormat.EEGLAB and crashes(opened):
        raise InputError("it is a damaged EEGLAB file; copy it again, or export it as EDF")
    return opened()


def _named_file(header: Path, key: str) -> Path | None:
    found = re.search(rf"(?im)^{key}=(.*?)\s*$", _header_text(header))
    return header.parent / found[1] if found and found[1] else None


def _header_text(header: Path) -> str:
    with open_input(header, "BrainVision header", _LARGEST_HEADER) as file:
        data = file.read()
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _check_count(signals: int) -> None:
    """MNE would work for minutes on the millions of signals that a damaged header claims."""
    if signals > _MOST_SIGNALS:
        raise InputError(
            f"its header claims {signals:,} signals, over the limit of {MOST_CHANNELS} channels; "
            "copy it again, or split it"
        )


def _check_brainvision(header: Path) -> None:
    """The limits, before MNE acts on what the header says."""
    count = re.search(r"(?im)^NumberOfChannels=\s*(\d{1,12})", _header_text(header))
    _check_count(int(count[1]) if count else 0)
    for key, kind, limit in (
        ("DataFile", "file of samples", LARGEST_FILE),
        ("MarkerFile", "file of markers", _LARGEST_HEADER),
    ):
        named = _named_file(header, key)
        if named is not None and named.exists():
            with open_input(named, kind, limit):
                pass


def _missing_markers(header: Path, format: RecordingFormat) -> list[str]:
    named = _named_file(header, "MarkerFile") if format is RecordingFormat.BRAINVISION else None
    if named is None or named.exists() or header.with_suffix(".vmrk").exists():
        return []
    return [f"its events are in {named.name}, which is missing"]


def _kind(name: str, type: str) -> SignalKind:
    """MNE calls any signal EEG that a file does not call something else, so names count too."""
    kind = kind_of(name)
    if type == "stim":
        return SignalKind.TRIGGER
    if type == "eeg" or kind not in MAY_BE_EEG:
        return kind
    return SignalKind.SPARE if type == "misc" else SignalKind.OTHER


def _annotations(raw: Any) -> list[Annotation]:
    listed = raw.annotations
    if len(listed) > MOST_EVENTS:
        raise InputError(f"it has over {MOST_EVENTS:,} annotations; split it")
    onsets = (listed.onset - raw.first_time).tolist()
    return [
        Annotation(onset, duration, str(text))
        for onset, duration, text in zip(
            onsets, np.nan_to_num(listed.duration).tolist(), listed.description, strict=True
        )
        if np.isfinite(onset)
    ]
