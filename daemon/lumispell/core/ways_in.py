"""The one table of the ways in, with their spellers, decoders and simulated users.

An entry names its code as `module:name`, which is imported on first use. So a daemon holds the
code of one way in only, and every layer can read the table.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from importlib import import_module
from typing import Any

from lumispell.core.errors import InputError


class Paradigm(StrEnum):
    """The kind of brain response that a recording or a calibration holds."""

    SSVEP = "ssvep"
    P300 = "p300"
    IMAGERY = "imagery"
    CODE = "code"


@dataclass(frozen=True)
class DecoderEntry:
    """Where a decoder's code is."""

    fit: str
    """Takes a recording and the decoder's name, and gives a `Calibration`."""
    decoder: str
    """Takes a `Calibration`, and gives a `Decoder`."""


@dataclass(frozen=True)
class WayInEntry:
    """What one way in works with, and where its code is."""

    name: str
    paradigm: Paradigm
    spellers: tuple[str, ...]
    """The first is its usual one."""
    decoders: Mapping[str, DecoderEntry | None]
    """`auto` stands for the first. None is an input that needs no EEG."""
    way_in: str
    """Takes a `Config`, and gives a `WayIn`."""
    simulated_user: str
    """Takes a `Config` and a seed."""
    recorded_user: str = ""
    """Takes a `Calibration`, recordings and a seed."""
    evaluation: str = ""
    """Takes a `Calibration`, recordings and a window or None, and gives an `EvaluationReport`."""
    trial_label: str = ""
    """A regular expression for the annotations of its trials, once they are tidied."""
    continuous: bool = False
    """Its targets stay lit for a whole trial. A fit then also takes the most targets to keep,
    and a decoder the seconds after which to force a choice."""
    split: str = ""
    """Cuts one recording into a part to fit and a part to play, where that can be done."""
    electrodes: tuple[str, ...] = ()
    """Where to put them, the most useful first, since a small headset takes only the first."""
    variants: Mapping[str, str] = field(default_factory=dict)
    """Spellers that a carer is offered beside the usual one, each under a name of its own."""


_BACK_OF_THE_HEAD = ("O1", "Oz", "O2", "PO3", "POz", "PO4", "PO7", "PO8")
_SSVEP_FIT = "decoding.ssvep_fit:fit_ssvep"
_BY_THRESHOLD = DecoderEntry(_SSVEP_FIT, "decoding.windowed.threshold:ThresholdDecoder")
_BY_FLASHES = DecoderEntry("decoding.p300:fit", "decoding.p300:open_decoder")

# With the decoder `auto`, a speller takes the first way in that lists it.
WAYS_IN = (
    WayInEntry(
        name="flicker",
        paradigm=Paradigm.SSVEP,
        spellers=("adaptive", "classic", "menu", "grid"),
        decoders={
            "spatial": DecoderEntry(_SSVEP_FIT, "decoding.spatial.decoder:SpatialDecoder"),
            "fbcca": DecoderEntry(_SSVEP_FIT, "decoding.windowed.fbcca:FilterBankDecoder"),
            "cca": _BY_THRESHOLD,
            "psda": _BY_THRESHOLD,
        },
        way_in="appliance.ways_in.flicker:FlickerWayIn",
        simulated_user="lab.users.flicker:simulated_user",
        recorded_user="lab.users.flicker:recorded_user",
        evaluation="lab.evaluation.ssvep:report",
        trial_label=r"ssvep ?([0-9]{1,3}(?:[.,][0-9]+)?)(?: ?hz)?",
        continuous=True,
        electrodes=_BACK_OF_THE_HEAD,
    ),
    WayInEntry(
        name="flashes",
        paradigm=Paradigm.P300,
        spellers=("flash-dp", "flash-rc", "flash-sc", "adaptive"),
        decoders={"lda": _BY_FLASHES, "swlda": _BY_FLASHES},
        way_in="appliance.ways_in.flashes:FlashWayIn",
        simulated_user="lab.users.flashes:simulated_user",
        recorded_user="lab.users.flashes:recorded_user",
        evaluation="lab.evaluation.p300:report",
        trial_label=r"(non ?)?target( [0-9]+)?",
        split="lab.evaluation.p300:split_for_replay",
        electrodes=("Cz", "Pz", "PO7", "PO8", "Fz", "Oz", "P3", "P4"),
        variants={"flashing-lights": "adaptive"},
    ),
    WayInEntry(
        name="imagery",
        paradigm=Paradigm.IMAGERY,
        spellers=("hex",),
        decoders={"csp": DecoderEntry("decoding.imagery:fit", "decoding.imagery:open_decoder")},
        way_in="appliance.ways_in.steering:ImageryWayIn",
        simulated_user="lab.users.steering:simulated_user",
        recorded_user="lab.users.steering:recorded_user",
        evaluation="lab.evaluation.imagery:report",
        trial_label=r"imagery \w.*",
        electrodes=("C3", "Cz", "C4", "CPz", "FC3", "FC4", "CP3", "CP4"),
    ),
    WayInEntry(
        name="switch",
        paradigm=Paradigm.IMAGERY,
        spellers=("hex",),
        decoders={"switch": None},
        way_in="appliance.ways_in.steering:SwitchWayIn",
        simulated_user="lab.users.steering:switch_user",
    ),
    WayInEntry(
        name="codes",
        paradigm=Paradigm.CODE,
        spellers=("keyboard", "adaptive"),
        decoders={
            "code": DecoderEntry(
                "decoding.code.code_fit:fit_code", "decoding.code.code_decoder:CodeDecoder"
            )
        },
        way_in="appliance.ways_in.codes:CodeWayIn",
        simulated_user="lab.users.codes:simulated_user",
        recorded_user="lab.users.codes:recorded_user",
        evaluation="lab.evaluation.codes:report",
        trial_label=r"code ?[0-9]{1,3}(?:[.,][0-9]+)? [01]{2,}",
        continuous=True,
        electrodes=_BACK_OF_THE_HEAD,
        variants={"coded-lights": "adaptive"},
    ),
)

SPELLER_NAMES = tuple(dict.fromkeys(name for entry in WAYS_IN for name in entry.spellers))
DECODER_NAMES = ("auto", *(name for entry in WAYS_IN for name in entry.decoders))


def entry_for(speller: str, decoder: str) -> WayInEntry:
    """Raises InputError if the speller and the decoder do not go together."""
    suitable = [entry for entry in WAYS_IN if speller in entry.spellers]
    for entry in suitable:
        if decoder in ("auto", *entry.decoders):
            return entry
    decoders = [name for entry in suitable for name in entry.decoders]
    others = [name for entry in WAYS_IN if decoder in entry.decoders for name in entry.spellers]
    raise InputError(
        f"the {speller} speller does not work with the {decoder} decoder; use the decoder "
        f"{' or '.join(decoders)}, or the speller "
        f"{' or '.join(sorted(others, key=SPELLER_NAMES.index))}"
    )


def entry_of(paradigm: Paradigm) -> WayInEntry:
    """The way in that decodes this paradigm's EEG."""
    return next(entry for entry in WAYS_IN if entry.paradigm is paradigm)


def needs_eeg(decoder: str) -> bool:
    """False for an input such as a switch."""
    return all(entry.decoders.get(decoder, True) for entry in WAYS_IN)


def load(reference: str) -> Any:
    """The function or class that an entry names."""
    module, _, name = reference.partition(":")
    return getattr(import_module(f"lumispell.{module}"), name)
