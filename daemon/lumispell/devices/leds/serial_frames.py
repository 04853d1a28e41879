"""Frames on the wire: START, then kind, sequence, payload and CRC with escapes, then END."""

import re
from binascii import crc_hqx
from typing import NamedTuple

PAYLOAD_LIMIT = 60
_START, _END, _ESCAPE = b"\xf1", b"\xf2", b"\xf3"
_FLIP = 0x20
_OVERHEAD = 4
_LONGEST_BODY = 2 * (PAYLOAD_LIMIT + _OVERHEAD)
_RESERVED = re.compile(rb"[\xf1-\xf3]")
_ESCAPED = re.compile(rb"\xf3(.)", re.DOTALL)
_FRAME = re.compile(rb"\xf1((?:[^\xf1-\xf3]|\xf3[\xd1-\xd3]){4,64})\xf2")


class SerialFrame(NamedTuple):
    """One message on the serial line, without its framing and CRC."""

    kind: int
    sequence: int
    payload: bytes = b""


def _crc(data: bytes) -> int:
    """CRC-16/CCITT-FALSE."""
    return crc_hqx(data, 0xFFFF)


def encode(frame: SerialFrame) -> bytes:
    body = bytes([frame.kind, frame.sequence]) + frame.payload
    body += _crc(body).to_bytes(2, "big")
    return _START + _RESERVED.sub(lambda byte: _ESCAPE + bytes([byte[0][0] ^ _FLIP]), body) + _END


class FrameReader:
    """Finds the sound frames in a stream. It never holds more than one frame's worth."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[SerialFrame]:
        stream = self._unfinished + data
        _, start, tail = stream.rpartition(_START)
        waiting = start and _END not in tail and len(tail) <= _LONGEST_BODY
        self._unfinished = start + tail if waiting else b""
        bodies = (
            _ESCAPED.sub(lambda pair: bytes([pair[1][0] ^ _FLIP]), body)
            for body in _FRAME.findall(stream)
        )
        return [SerialFrame(body[0], body[1], body[2:-2]) for body in bodies if _crc(body) == 0]
