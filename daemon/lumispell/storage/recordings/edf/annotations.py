"""The time-stamped annotation lists of EDF+ and BDF+, read and written."""

import re

from lumispell.core.signals import Annotation

END_OF_TEXT = b"\x14"

_SECONDS = rb"\d{1,12}(?:\.\d{0,30})?"
_STAMP = rb"([+-]" + _SECONDS + rb")(?:\x15(" + _SECONDS + rb")?)?\x14"
_LIST = re.compile(_STAMP + rb"([^\0]*)")
_LONGEST_TEXT_BYTES = 200
"""So that any one annotation fits in a record of ours."""


def record_time(raw: bytes) -> float | None:
    """When a record starts, from the list that must open its first annotation signal."""
    found = _LIST.match(raw)
    return float(found[1]) if found else None


def decode_annotations(raw: bytes) -> list[Annotation]:
    return [
        Annotation(float(onset), float(duration or 0), _decoded(text))
        for onset, duration, texts in _LIST.findall(raw.rstrip(b"\0"))
        for text in texts.split(END_OF_TEXT)
        if text.strip()
    ]


def encode_record_time(seconds: int) -> bytes:
    return b"+%d\x14\x14\0" % seconds


def encode_annotation(annotation: Annotation) -> bytes:
    lasting = f"\x15{annotation.duration:.4f}" if annotation.duration > 0 else ""
    return f"{annotation.onset:+.4f}{lasting}\x14{storable(annotation.text)}\x14\0".encode()


def storable(text: str) -> str:
    """One line, short enough for any record, without the bytes that end a list."""
    line = "".join(character if character.isprintable() else " " for character in text)
    return line.encode()[:_LONGEST_TEXT_BYTES].decode(errors="ignore").strip()


def _decoded(text: bytes) -> str:
    try:
        return text.decode().strip()
    except UnicodeDecodeError:
        return text.decode("latin-1").strip()
