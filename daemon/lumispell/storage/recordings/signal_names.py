"""Tells from its name and unit what a signal or a column holds."""

import re
import unicodedata
from enum import Enum, auto

MICROVOLTS_IN = {
    **dict.fromkeys(("nv", "nanovolt", "nanovolts"), 1e-3),
    **dict.fromkeys(("", "uv", "µv", "μv", "mcv", "microv"), 1.0),
    **dict.fromkeys(("microvol", "microvolt", "microvolts"), 1.0),
    **dict.fromkeys(("mv", "millivol", "millivolt", "millivolts"), 1e3),
    **dict.fromkeys(("v", "volt", "volts"), 1e6),
}
"""By unit, in lower case. EDF cuts a unit off after 8 characters."""

_TRIGGER = re.compile(r"(status|trig(ger)?s?|markers?|events?|stim?)(\W*channel)?[\W_]*\d*")
_NOT_EEG = re.compile(
    r"(^|[\W_])([hvlr]?eog|[lr]oc|ecg|ekg|emg|erg|meg|mcg|gsr|eda|ppg|resp\w*|temp(?!oral)\w*|"
    r"s[ap]o2|"
    r"pleth?|pulse|acc(el\w*)?|gyr\w*|aux|analog|digital|batt\w*|light|photo\w*|sound|snore|"
    r"\w{0,8}flow|thor\w*|abd\w*|chin|leg|pos(ition)?|event|other|not used|counter|index|time\w*|"
    r"sample\w*|unnamed|cq|interpolated)"
    r"($|[\W_\d])"
)
_WITH_UNIT = re.compile(r"(.+?) ?[(\[](\w+)[)\]]")
_UNIT_SUFFIX = re.compile(r".+[_ /]([nuµμm]V|V)")
_OTHER_UNIT = re.compile(
    r"[(\[](g|mg|%|db|hz|bpm|°?c|deg.*|rad.*|dps|m/s.*|k?ohms?|k?ω|.?v\^?2.*|lux)[)\]]$"
)
_SITE = r"(fp|af[fp]?|f?f[ct]|fcc|ftt|[ct]?[ct]p|cpp|tpp|p?po|poo|[fctpoin])(z|\d{1,2}h?)|[am][12]"


class SignalKind(Enum):
    """What a signal holds, as far as is known."""

    EEG = auto()
    NUMBERED = auto()
    """An input with a number for a name. It is EEG unless its values are codes or a count."""
    UNKNOWN = auto()
    """The name says nothing, so the values decide."""
    SPARE = auto()
    """An auxiliary input, which may have an electrode on it."""
    TRIGGER = auto()
    """A code at each event, and an idle value in between."""
    LABEL = auto()
    """The class of every sample."""
    PIN = auto()
    """Not EEG, but a trigger may have been wired to it."""
    TIME = auto()
    COUNTER = auto()
    OTHER = auto()


def _word(pattern: str) -> str:
    return rf"(.* )?({pattern})( .*)?"


# The first that fits the whole of a name's words wins.
_KINDS = tuple(
    (kind, re.compile(pattern))
    for kind, pattern in (
        (
            SignalKind.OTHER,
            r"(marker|event|stim\w*) (index|date|duration|count|time\w*|onset)|epoch",
        ),
        (SignalKind.OTHER, _word(r"sampl(e|ing) (rate|freq\w*)")),
        (SignalKind.TIME, _word("times?|timestamps?|datetime|unix|clock|elapsed")),
        (SignalKind.TIME, "t( m?s)?|secs?|seconds|ms"),
        (
            SignalKind.COUNTER,
            "(sample|packet|package|frame)s? ?(index|number|num|no|id|count(er)?)?",
        ),
        (SignalKind.COUNTER, "(eeg )?counter"),
        (
            SignalKind.TRIGGER,
            "(markers?|trig(ger)?s?|trg|events?|stim|stimulations?|annotations?)( .*)?",
        ),
        (SignalKind.TRIGGER, r"(.* )?(markers?|triggers?|events?)( \d+)?|sti \d+"),
        (
            SignalKind.OTHER,
            _word("(low|high|mid)?(delta|theta|alpha|beta|gamma)[hl]?|pow(er)?|psd|fft"),
        ),
        (
            SignalKind.OTHER,
            _word(r"cq|eq|hsi|quality|contact|imp(edance)?s?|resistance|valid\w*|rssi"),
        ),
        (
            SignalKind.OTHER,
            _word("attention|meditation|mellow|concentration|heart|hr|bpm|optics|mot"),
        ),
        (
            SignalKind.OTHER,
            _word(r"acc(el\w*)?[xyz]?|gyro?[xyz]?|mag(net\w*)?[xyz]?|quat\w*|batt\w*"),
        ),
        (SignalKind.LABEL, "trial type|description|state|tag"),
        (SignalKind.LABEL, _word("labels?|class|target|condition|cue|task|stimulus|freq(uency)?")),
        (
            SignalKind.OTHER,
            r"head ?band ?on|id|date|(subject|participant|session|run|block)( \w+)?",
        ),
        (SignalKind.SPARE, _word("aux|auxiliary")),
        (
            SignalKind.PIN,
            _word(r"digital|analog|other|not used|light|photo\w*|sync|button|ttl|din?"),
        ),
        (SignalKind.PIN, r"trial( \w+)?"),
    )
)
_ELECTRODE = re.compile(rf"((eeg|exg|raw)[\W_]*)?({_SITE})([\W_].*)?")
_NUMBERED = re.compile(
    r"((raw|e[ex]g|e|ch|chan|channel|electrode) ?)*\d{1,3}( .?v)?|(raw )?eeg|raw"
)


def kind_of(name: str) -> SignalKind:
    """By the name alone, in any letter case. Words may be run together, as in `AccelX`."""
    plain = unicodedata.normalize("NFKC", name).strip()
    spaced = re.sub(r"([a-z]{2})([A-Z])", r"\1 \2", plain)
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", spaced))
    if is_trigger(plain):
        return SignalKind.TRIGGER
    for kind, pattern in _KINDS:
        if pattern.fullmatch(words.lower()):
            return kind
    if not may_be_eeg(plain) or _OTHER_UNIT.search(plain.lower()):
        return SignalKind.OTHER
    if _ELECTRODE.fullmatch(plain.lower()):
        return SignalKind.EEG
    return SignalKind.NUMBERED if _NUMBERED.fullmatch(words.lower()) else SignalKind.UNKNOWN


def microvolts_in(unit: str) -> float | None:
    """In one of this unit, if it is a voltage. MNE-LSL writes the power of ten, such as `-6`."""
    plain = unit.strip().lower()
    return (
        10.0 ** (6 + int(plain)) if plain in ("0", "-3", "-6", "-9") else MICROVOLTS_IN.get(plain)
    )


def is_trigger(name: str) -> bool:
    return _TRIGGER.fullmatch(name.strip().lower()) is not None


def may_be_eeg(name: str) -> bool:
    return not is_trigger(name) and _NOT_EEG.search(name.lower()) is None


def name_and_scale(heading: str) -> tuple[str, float]:
    """`O1 (mV)` is the channel `O1`, in units of 1,000 microvolts."""
    found = _WITH_UNIT.fullmatch(heading)
    if found and found[2].lower() in MICROVOLTS_IN:
        return found[1], MICROVOLTS_IN[found[2].lower()]
    suffix = _UNIT_SUFFIX.fullmatch(heading)
    return heading, MICROVOLTS_IN[suffix[1].lower()] if suffix else 1.0
