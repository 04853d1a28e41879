"""The header of an EDF or BDF file, read and written (edfplus.info/specs)."""

import math
from dataclasses import dataclass
from typing import BinaryIO

from lumispell.core.errors import InputError

EDF_START, BDF_START = b"0       ", b"\xffBIOSEMI"
RECORD_COUNT_AT = 236

_BLOCK = 256
_MOST_SIGNALS = 1024
"""Four times the limit on EEG channels, to leave room for other signals."""
_FILE_WIDTHS = (8, 80, 80, 8, 8, 8, 44, 8, 8, 4)
_SIGNAL_WIDTHS = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)


@dataclass(frozen=True)
class Signal:
    """One signal's entry in an EDF or BDF header."""

    label: str
    unit: str
    physical: tuple[float, float]
    digital: tuple[int, int]
    per_record: int

    @property
    def holds_annotations(self) -> bool:
        return self.label.lower() in ("edf annotations", "bdf annotations")

    @property
    def gain(self) -> float:
        """Units a count, or zero if the header gives no range."""
        counts = self.digital[1] - self.digital[0]
        return (self.physical[1] - self.physical[0]) / counts if counts else 0.0


@dataclass(frozen=True)
class EdfHeader:
    """The header of an EDF or BDF file."""

    width: int
    """Bytes a sample: 2 in EDF, 3 in BDF."""
    recording: str
    variant: str
    """Such as `EDF+C`, where the C is for continuous."""
    records: int
    """Negative while unknown."""
    record_seconds: float
    signals: tuple[Signal, ...]

    @property
    def size(self) -> int:
        return _BLOCK * (1 + len(self.signals))

    @property
    def record_size(self) -> int:
        return self.width * sum(signal.per_record for signal in self.signals)

    def span_of(self, index: int) -> slice:
        """Where a signal's bytes lie in each record."""
        start = self.width * sum(signal.per_record for signal in self.signals[:index])
        return slice(start, start + self.width * self.signals[index].per_record)


def read_header(file: BinaryIO) -> EdfHeader:
    file.seek(0)
    (start,), _, (recording,), _, _, _, (variant,), (records,), (seconds,), (count,) = _fields(
        file, _FILE_WIDTHS, 1
    )
    signals = int(_number(count, "number of signals", 1, _MOST_SIGNALS))
    return EdfHeader(
        width=2 if start == "0" else 3,
        recording=recording,
        variant=variant,
        records=int(_number(records or "-1", "number of records", -1)),
        record_seconds=_number(seconds, "record duration", 0),
        signals=tuple(map(_signal, zip(*_fields(file, _SIGNAL_WIDTHS, signals), strict=True))),
    )


def encode_header(header: EdfHeader, patient: str, date: str, time: str) -> bytes:
    general = (
        patient, header.recording, date, time, header.size, header.variant,
        header.records, f"{header.record_seconds:g}", len(header.signals),
    )  # fmt: skip
    rows = [
        (one.label, "", one.unit, *map(int, one.physical), *one.digital, "", one.per_record, "")
        for one in header.signals
    ]
    fields = list(zip(general, _FILE_WIDTHS[1:], strict=True))
    fields += [(row[place], width) for place, width in enumerate(_SIGNAL_WIDTHS) for row in rows]
    start = EDF_START if header.width == 2 else BDF_START
    return start + b"".join(encode_field(value, width) for value, width in fields)


def encode_field(value: object, width: int) -> bytes:
    text = "".join(character if " " <= character <= "~" else "_" for character in str(value))
    return text.encode()[:width].ljust(width)


def _fields(file: BinaryIO, widths: tuple[int, ...], count: int) -> list[list[str]]:
    fields = [[file.read(width) for _ in range(count)] for width in widths]
    if len(fields[-1][-1]) < widths[-1]:
        raise InputError("it is cut short inside its header; copy it again")
    return [[_text(raw) for raw in field] for field in fields]


def _text(raw: bytes) -> str:
    """The format asks for ASCII, but µ is found in both UTF-8 and Latin-1."""
    try:
        return raw.decode().strip(" \0")
    except UnicodeDecodeError:
        return raw.decode("latin-1").strip(" \0")


def _signal(fields: tuple[str, ...]) -> Signal:
    label, _, unit, low, high, lowest, highest, _, per_record, _ = fields
    what = f"range of '{label}'"
    return Signal(
        label,
        unit,
        (_number(low, what), _number(high, what)),
        (int(_number(lowest, what)), int(_number(highest, what))),
        int(_number(per_record, f"sample count of '{label}'", 0)),
    )


def _number(text: str, what: str, lowest: float = -1e15, highest: float = 1e15) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not lowest <= value <= highest:
        raise InputError(f"its header is damaged: the {what} is '{text}'; export or copy it again")
    return value
