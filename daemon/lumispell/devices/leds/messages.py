"""The messages of the box's protocol, as firmware/README.md lays them out."""

import binascii
import struct
from enum import IntEnum, IntFlag
from typing import NamedTuple

PROTOCOL_VERSION = 1
"""The version in which every box answers a plain HELLO."""
LATEST_PROTOCOL = 2
CODE_FRAMES = 128
BAUD_RATE = 115200
CHANNELS = 6
LEVEL_CEILING = 192
FLICKER_CEILING_SECONDS = 600
TICK_RATE = 7812.5
"""Ticks a second, by the box's own clock."""
BLOCK_TICKS = 8

_SHOW = struct.Struct("<BBBH")
_CHANNEL = struct.Struct("<IHBB")
_WATCH = struct.Struct("<??B")
_PLAY = struct.Struct("<BBBIH")
_FRAMES_A_MESSAGE = 59
_TONE = struct.Struct("<HH")
_IDENTITY = struct.Struct("<BBBBBBH")
_REPORT = struct.Struct("<BBIBBB")


class Kind(IntEnum):
    """The first byte of a frame, which says what message it holds."""

    HELLO = 0x01
    SHOW = 0x02
    TONE = 0x03
    WATCH = 0x04
    CODE = 0x05
    PLAY = 0x06
    IDENTITY = 0x81
    REPORT = 0x82


class Call(IntEnum):
    """What an order does to the call for help."""

    LEAVE = 0
    RAISE = 1
    END = 2


class Relay(IntEnum):
    """What the relay signals."""

    CALL = 0
    ALARM = 1
    FAIL_SAFE = 2


class Cause(IntEnum):
    """Why the box sent a report."""

    REPLY = 0
    STATE = 1
    SYNC_RISE = 2
    SYNC_FALL = 3
    PHOTODIODE = 4
    OK_HELD = 5
    CODE_MISSING = 6
    CODE_ROUND = 7


class Reason(IntEnum):
    """Why the box last put its lights out."""

    RESET = 0
    WATCHDOG = 1
    LEASE = 2
    STOP = 3
    FLICKER = 4
    LIMITS = 5


class Flag(IntFlag):
    """The box's state, which every report carries."""

    GREETED = 0x01
    STOPPED = 0x02
    RESTING = 0x04
    CALLING = 0x08
    ANSWERED = 0x10
    SELECT = 0x20
    ALARM = 0x40
    SILENCED = 0x80


class Channel(NamedTuple):
    """One light's flicker, in the box's own units."""

    step: int = 0
    """Phase gained in a tick, in 2^-32 cycles. 0 is a steady light."""
    phase: int = 0
    duty: int = 0
    level: int = 0


class BoxStimulus(NamedTuple):
    """What all the lights do from one onset, in the box's own units."""

    number: int = 0
    marked: bool = False
    blocks: int = 0
    channels: tuple[Channel, ...] = ()


class BoxCode(NamedTuple):
    """Coded flicker, in the box's own units."""

    number: int
    frames: bytes
    """Bit n of each is set where channel n is lit."""
    step: int
    """Frames played in a tick, in 2^-32."""
    levels: tuple[int, ...]


class Identity(NamedTuple):
    """The box's answer to a greeting: its versions and its limits."""

    protocol: int
    firmware: str = ""
    channels: int = 0
    level_ceiling: int = 0
    flicker_ceiling_seconds: int = 0


class BoxReport(NamedTuple):
    """Something that the box saw or did, with the tick at which it happened."""

    cause: Cause
    detail: int
    tick: int
    flags: Flag
    reason: Reason
    shutdowns: int


def pack_show(stimulus: BoxStimulus, call: Call = Call.LEAVE) -> bytes:
    channels = stimulus.channels + (Channel(),) * (CHANNELS - len(stimulus.channels))
    head = _SHOW.pack(call, stimulus.number, stimulus.marked, stimulus.blocks)
    return head + b"".join(_CHANNEL.pack(*channel) for channel in channels)


def pack_code(frames: bytes) -> list[bytes]:
    """The CODE messages that put these frames in the box."""
    firsts = range(0, len(frames), _FRAMES_A_MESSAGE)
    return [bytes([first]) + frames[first : first + _FRAMES_A_MESSAGE] for first in firsts]


def pack_play(code: BoxCode, call: Call = Call.LEAVE) -> bytes:
    check = binascii.crc_hqx(code.frames, 0xFFFF)
    head = _PLAY.pack(call, code.number, len(code.frames), code.step, check)
    return head + bytes(code.levels).ljust(CHANNELS, b"\0")


def pack_watch(alarm: bool, watching: bool, relay: Relay) -> bytes:
    return _WATCH.pack(alarm, watching, relay)


def pack_tone(frequency: float, seconds: float) -> bytes:
    """A note that is too high for the tick is played octaves lower."""
    while frequency > TICK_RATE / 2:
        frequency /= 2
    return _TONE.pack(round(max(frequency, 0) / TICK_RATE * 2**16), blocks_in(seconds, TICK_RATE))


def blocks_in(seconds: float, tick_rate: float) -> int:
    return min(max(round(seconds * tick_rate / BLOCK_TICKS), 1), 0xFFFF)


def unpack_identity(payload: bytes) -> Identity | None:
    """Only the first byte is the same in every version of the protocol."""
    if payload and not PROTOCOL_VERSION <= payload[0] <= LATEST_PROTOCOL:
        return Identity(payload[0])
    if len(payload) != _IDENTITY.size:
        return None
    protocol, major, minor, patch, *limits = _IDENTITY.unpack(payload)
    return Identity(protocol, f"{major}.{minor}.{patch}", *limits)


def unpack_report(payload: bytes) -> BoxReport | None:
    try:
        cause, detail, tick, flags, reason, shutdowns = _REPORT.unpack(payload)
        return BoxReport(Cause(cause), detail, tick, Flag(flags), Reason(reason), shutdowns)
    except (struct.error, ValueError):
        return None
