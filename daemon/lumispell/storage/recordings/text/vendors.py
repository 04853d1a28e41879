"""What is known of the text that each vendor's software writes. docs/recordings.md has sources."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from lumispell.storage.recordings.signal_names import SignalKind, kind_of


def squeezed(name: str) -> str:
    """Its letters and digits alone, in lower case, which outlast any renaming of the columns."""
    return re.sub(r"[\W_]", "", name.lower())


@dataclass(frozen=True)
class Vendor:
    """One program's layout. Patterns match the whole of a column's name, as `squeezed`."""

    name: str
    marks: tuple[str, ...] = ()
    """A file has this layout if each of these matches one of its columns."""
    kinds: Mapping[str, SignalKind] = field(default_factory=dict)
    """The columns whose names would mislead. The first pattern that matches counts."""
    rates: tuple[float, ...] = ()
    """Hertz. Times that come near one of them mean it. A lone one needs no times."""
    full_scale: float | None = None
    """Microvolts."""
    microvolts: float = 1.0
    """In one unit of the file."""
    filled: tuple[str, float] | None = None
    """The column that flags samples which the software made up, and its value for real ones."""
    too_slow: str = ""
    """The remedy for a file that holds only a row now and then."""

    def kind_of(self, name: str) -> SignalKind:
        known = (kind for mark, kind in self.kinds.items() if re.fullmatch(mark, squeezed(name)))
        return next(known, None) or kind_of(name)


PLAIN = Vendor("")
OPENBCI = Vendor(
    "OpenBCI",
    marks=("sampleindex", r"e[ex]gchannel\d+"),
    kinds={r"e[ex]gchannel\d+": SignalKind.EEG, "sampleindex": SignalKind.COUNTER},
)
"""Its rate and range depend on the board."""
OPENVIBE = Vendor(
    "OpenViBE",
    marks=("eventid", "eventdate", "eventduration"),
    kinds={"endtime|eventdate|eventduration": SignalKind.OTHER, "eventid": SignalKind.TRIGGER},
)
"""A row may list several events, with colons between them, and gives each a time of its own."""
ENOBIO = Vendor("Neuroelectrics", rates=(500,), microvolts=1e-3)
"""It has no header: EEG, perhaps 3 of acceleration, perhaps a sensor, a trigger, and Unix ms."""
ENOBIO_CHANNELS = {eeg + extra + 2: eeg for eeg in (8, 20, 32) for extra in (0, 1, 3, 4)}
"""By the number of columns."""

VENDORS = (
    OPENBCI,
    OPENVIBE,
    ENOBIO,
    Vendor(
        "Emotiv",
        marks=(r"(eeg)?counter", r"(eeg)?(af3|t7|interpolated)"),
        kinds={
            "markervalueint": SignalKind.TRIGGER,
            r"(eeg)?markerhardware": SignalKind.PIN,
            r"markertype|markerindex|originaltimestamp|(or)?timestampm?s": SignalKind.OTHER,
            "(pm|mc|fe)[a-z]{4,}": SignalKind.OTHER,
        },
        rates=(128, 256),
        filled=(r"(eeg)?interpolated", 0),
    ),
    Vendor(
        "Mind Monitor",
        marks=("rawtp9",),
        kinds={"elements": SignalKind.TRIGGER},
        rates=(220, 256),
        too_slow="set Mind Monitor's recording interval to Constant, and record again",
    ),
    Vendor("Muse", marks=("timestamps", "tp9", "af7", "af8", "tp10"), rates=(220, 256)),
    Vendor(
        "Wearable Sensing",
        marks=("adcstatus", "adcsequence"),
        kinds={
            r"cm|a[xyz]|adc.*|timeoffset": SignalKind.OTHER,
            r"x\d": SignalKind.SPARE,
            "comments": SignalKind.TRIGGER,
        },
    ),
    Vendor(
        "eegID",
        marks=("eegrawvaluevolts",),
        kinds={
            "eegrawvaluevolts": SignalKind.EEG,
            "eegrawvalue|poorsignal|blinkstrength": SignalKind.OTHER,
        },
        microvolts=1e6,
    ),
    Vendor(
        "Unicorn",
        marks=("batterylevel", "validationindicator"),
        rates=(250,),
        full_scale=750_000,
        filled=("validationindicator", 1),
    ),
)


def vendor_of(names: Sequence[str]) -> Vendor:
    def has(mark: str) -> bool:
        return any(re.fullmatch(mark, squeezed(name)) for name in names)

    return next((known for known in VENDORS if known.marks and all(map(has, known.marks))), PLAIN)
