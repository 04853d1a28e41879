"""Opens a recording of any format, and applies what the user adds to it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import BinaryIO

import numpy as np

from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.storage.recordings.edf.reading import open_edf
from lumispell.storage.recordings.external.mne_files import open_with_mne
from lumispell.storage.recordings.external.xdf import open_xdf
from lumispell.storage.recordings.file_formats import RecordingFormat, format_of
from lumispell.storage.recordings.labelling import with_events
from lumispell.storage.recordings.source import LARGEST_FILE, Hints, Source
from lumispell.storage.recordings.text.reading import open_text
from lumispell.storage.recordings.text.sd_card import open_sd_card
from lumispell.storage.textfile import MEGABYTE, open_input

MOST_VALUES_IN_MEMORY = 1 << 26
"""512 MB of samples."""

_SPOOL_IN_MEMORY = 16 * MEGABYTE
"""Converted text goes to the disk beyond this, so that a short file never does."""


@contextmanager
def open_recording(path: Path, hints: Hints) -> Iterator[Source]:
    with ExitStack() as stack:
        file = stack.enter_context(open_input(path, "recording", LARGEST_FILE))
        try:
            source = _opened(path, file, hints, stack)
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
        if hints.stream and source.format != RecordingFormat.XDF.value:
            source = source.warned("only an XDF file has streams, so --stream is unused")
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


def _opened(path: Path, file: BinaryIO, hints: Hints, stack: ExitStack) -> Source:
    found = format_of(path, file)
    if found is RecordingFormat.EDF:
        return open_edf(file, hints)
    if found not in (RecordingFormat.TEXT, RecordingFormat.SD_CARD, RecordingFormat.XDF):
        return open_with_mne(path, found, hints, stack)
    spool = stack.enter_context(SpooledTemporaryFile(_SPOOL_IN_MEMORY))  # noqa: SIM115
    reader = {
        RecordingFormat.TEXT: open_text,
        RecordingFormat.SD_CARD: open_sd_card,
        RecordingFormat.XDF: open_xdf,
    }[found]
    return reader(file, spool, hints)
