"""Reads text as people save it: any usual encoding, any line ending."""

import codecs
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lumispell.core.errors import InputError

MEGABYTE = 1 << 20
UNREADABLE = "\ufffd"

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A whole word of accented letters is another alphabet's code page. The rest is stray UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\xa1-\xff]{4}|(?:[\x81-\x83].){3}|[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]"
)


@contextmanager
def open_input(path: Path, kind: str, limit: int | None = None) -> Iterator[BinaryIO]:
    """Open a user's file of at most `limit` bytes. `kind` is what to call it in an error."""
    try:
        facts = path.stat()
        if not stat.S_ISREG(facts.st_mode):
            raise InputError(f"{path} is not a file; give the path of the {kind} itself")
        if limit is not None and facts.st_size > limit:
            raise InputError(
                f"{path} is over the {limit / MEGABYTE:g} MB limit for a {kind}; "
                "check that it is the right file, or split it"
            )
        file = path.open("rb")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read the {kind} {path}: {cause}; check the path") from error
    with file:
        yield file


def detect_encoding(data: bytes) -> str:
    """The encoding of text that begins with `data`. Unmarked legacy text is taken as Western."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if zeros and zeros.count(0) > 0.6 * len(zeros):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def looks_garbled(text: str) -> bool:
    """Whether it seems to be another alphabet's bytes, or broken UTF-8, taken as Western."""
    try:
        return _NOT_WESTERN.search(text.encode("cp1252")) is not None
    except UnicodeEncodeError:
        return UNREADABLE in text


def _first_unreadable(data: bytes, encoding: str) -> int | None:
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        return error.start
    foreign = _NOT_WESTERN.search(data) if encoding == "cp1252" else None
    return foreign.start() if foreign else None


def read_text(path: Path, kind: str, limit: int = MEGABYTE, lenient: bool = False) -> str:
    """The whole of a text file, with every line ending as a newline.

    If `lenient`, text in an unknown encoding is not refused: all but ASCII becomes `UNREADABLE`.
    """
    with open_input(path, kind, limit) as file:
        data = file.read()
    encoding = detect_encoding(data)
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is a binary file; a {kind} must be plain text")
    if (unreadable := _first_unreadable(data, encoding)) is not None:
        if not lenient or encoding != "cp1252":
            line = data[:unreadable].decode(encoding, errors="replace").count("\n") + 1
            raise InputError(
                f"{path}, line {line}, is in an unknown or mixed encoding; save the {kind} as UTF-8"
            )
        text = data.decode("ascii", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
