"""Tells a recording's format from its first bytes, and names well-known files that are none."""

import gzip
import re
import zlib
from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import BinaryIO

from lumispell.core.errors import InputError
from lumispell.storage.recordings.edf.header import BDF_START, EDF_START
from lumispell.storage.recordings.text.sd_card import SD_ROW, plain_row
from lumispell.storage.textfile import detect_encoding


class RecordingFormat(Enum):
    """The formats that can be read, each with the name that users know it by."""

    EDF = "EDF"
    TEXT = "text"
    SD_CARD = "Cyton SD card"
    XDF = "XDF"
    BRAINVISION = "BrainVision"
    FIF = "FIF"
    GDF = "GDF"
    EEGLAB = "EEGLAB"


GZIP_START = b"\x1f\x8b"

_START_BYTES = 4096
_BINARY = (
    (rb"XDF:", RecordingFormat.XDF),
    (rb"\0\0\0\x64\0\0\0\x1f", RecordingFormat.FIF),
    (rb"GDF \d", RecordingFormat.GDF),
)
_HEADER_OF = {".eeg": ".vhdr", ".dat": ".vhdr", ".vmrk": ".vhdr", ".fdt": ".set"}
"""The suffix of the file that describes each of these."""
_EXPORT = "export it as EDF, or as text with one sample a row"
_NOT_READ = (
    (rb"MATLAB \d", "a MATLAB file", f"name it .set if EEGLAB saved it, or else {_EXPORT}"),
    (rb"\x89HDF", "an HDF5 file", _EXPORT),
    (rb"\x93NUMPY", "a NumPy array", "save it as text with one sample a row"),
    (rb"PK\x03\x04.*(xl/|_Types|spreadsheet)", "a spreadsheet or document", "save it as CSV"),
    (rb"\xd0\xcf\x11\xe0", "a spreadsheet or document", "save it as CSV"),
    (rb"PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d", "a compressed archive", "unpack it"),
    (rb"\x80[\x02-\x05]", "a Python pickle", "save it as text with one sample a row"),
    (rb"PAR1", "a Parquet table", "save it as CSV"),
    (rb"(BCI2000V|HeaderLen)=", "a BCI2000 file", _EXPORT),
    (rb"Version 3\.0\0", "a Neuroscan file", _EXPORT),
    (rb"(RIFF|RF64).{4}CNT ", "an ANT Neuro file", _EXPORT),
    (rb".{0,100}<nedf", "a Neuroelectrics NEDF file", "give its .easy or EDF file"),
    (rb"version https://git-lfs", "a Git LFS pointer", "fetch the file with 'git lfs pull'"),
    (rb'\s*\{\s*"format": *"lumispell-', "a calibration or another of Lumispell's own files, and "
     "not a recording", "give the recording"),
    (rb'\s*[\[{]\s*[\[{"]', "JSON", _EXPORT),
    (rb"\s*<(?i:!doctype html|html)", "a web page", "download the raw file"),
)  # fmt: skip


def format_of(path: Path, file: BinaryIO) -> RecordingFormat:
    """Anything unknown is tried as text. The file is left at its start."""
    start = file.read(_START_BYTES)
    file.seek(0)
    if start[:8] in (EDF_START, BDF_START) and b"\n" not in start[168:256]:
        return RecordingFormat.EDF
    unpacked = start
    if start.startswith(GZIP_START):
        with suppress(OSError, EOFError, zlib.error):
            unpacked = gzip.GzipFile(fileobj=file).read(16)
        file.seek(0)
    for mark, found in _BINARY:
        if re.match(mark, unpacked):
            return found
    text = start.decode(detect_encoding(start), errors="replace")
    is_set = start.startswith((b"MATLAB", b"\x89HDF")) and path.suffix.lower() == ".set"
    if is_set or re.match(r"Brain ?Vision .*Header File", text):
        return RecordingFormat.EEGLAB if is_set else RecordingFormat.BRAINVISION
    if (header := header_of(path)) != path:
        return RecordingFormat.EEGLAB if header.suffix == ".set" else RecordingFormat.BRAINVISION
    _refuse_known(path, start, text)
    lines = [plain_row(line) for line in text.splitlines()[:12]]
    # A decimal file can have a row that fits by chance, but not every row.
    rows = [line for line in lines[:-1] or lines if line.count(",") > 2 and line[0] != "%"]
    if lines[:1] in (["%START,AT"], ["%STOP,AT"]) or (rows and all(map(SD_ROW.fullmatch, rows))):
        return RecordingFormat.SD_CARD
    return RecordingFormat.TEXT


def header_of(path: Path) -> Path:
    """The header that lies beside a file of samples or markers, or else the path itself."""
    suffix = _HEADER_OF.get(path.suffix.lower())
    return path.with_suffix(suffix) if suffix and path.with_suffix(suffix).is_file() else path


def _refuse_known(path: Path, start: bytes, text: str) -> None:
    for mark, what, remedy in _NOT_READ:
        if re.match(mark, start, re.DOTALL):
            raise InputError(f"it is {what}; {remedy}")
    suffix = path.suffix.lower()
    if suffix in (".eeg", ".fdt", ".vmrk") and ("\0" in text or "Marker File" in text[:100]):
        maker = "an EEGLAB" if suffix == ".fdt" else "a BrainVision"
        raise InputError(
            f"it looks like part of {maker} recording; put its {_HEADER_OF[suffix]} file beside it"
        )
