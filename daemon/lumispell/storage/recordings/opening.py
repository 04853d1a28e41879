"""Opens a recording of any format, and applies what the user adds to it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import SpooledTemporaryFile

import numpy as np

from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.storage.recordings.edf.header import BDF_START, EDF_START
from lumispell.storage.recordings.edf.reading import open_edf
from lumispell.storage.recordings.labelling import with_events
from lumispell.storage.recordings.source import Hints, Source
from lumispell.storage.recordings.text.reading import open_text
from lumispell.storage.textfile import MEGABYTE, open_input

LARGEST_FILE = 16_384 * MEGABYTE
"""Room for three days of 16 channels at 1 kHz in BDF."""
MOST_VALUES_IN_MEMORY = 1 << 26
"""512 MB of samples."""

_SPOOL_IN_MEMORY = 16 * MEGABYTE
"""Converted text goes to the disk beyond this, so that a short file never does."""


@contextmanager
def open_recording(path: Path, hints: Hints) -> Iterator[Source]:
    with ExitStack() as stack:
        file = stack.enter_context(open_input(path, "recording", LARGEST_FILE))
        try:
            start = file.read(256)
            if start[:8] in (EDF_START, BDF_START) and b"\n" not in start[168:]:
                source = open_edf(file)
            else:
                spool = stack.enter_context(SpooledTemporaryFile(_SPOOL_IN_MEMORY))
                source = open_text(file, spool, hints)
            source = _with_channels(source, hints.channels)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        except OSError as error:
            raise InputError(
                f"{path}: {error.strerror}; check the disk, and the room in TMPDIR"
            ) from error
        if hints.rate and abs(hints.rate - source.rate) > 1e-6:
            source = source.warned(
                f"it says that its rate is {source.rate:g} Hz, so --rate is unused"
            )
        yield with_events(source, path, hints)


def in_memory(source: Source, path: Path) -> Recording:
    if source.length * len(source.channels) > MOST_VALUES_IN_MEMORY:
        raise InputError(
            f"{path} is over the {8 * MOST_VALUES_IN_MEMORY // MEGABYTE} MB of samples that this "
            "command holds in memory; split it, or leave channels out with --channels"
        )
    eeg = np.empty((len(source.channels), source.length))
    for start, stop in source.blocks():
        eeg[:, start:stop] = source.read(start, stop)
    return Recording(eeg, source.rate, source.channels, source.annotations)


def _with_channels(source: Source, names: tuple[str, ...]) -> Source:
    if not names:
        return source
    if len(names) != len(source.channels) or not any(names):
        raise InputError(
            f"it has {len(source.channels)} EEG channels, and --channels names {len(names)}; "
            "give a name for each, with an empty one for a channel to leave out"
        )
    kept = [index for index, name in enumerate(names) if name]
    return replace(
        source,
        channels=tuple(names[index] for index in kept),
        read=lambda start, stop: source.read(start, stop)[kept],
        rails=source.rails[kept],
    )
