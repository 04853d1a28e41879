"""Matches a config to its paradigm's lesson, asker and speller."""

from lumispell.appliance.ways_in.flicker import FlickerWayIn
from lumispell.appliance.ways_in.way_in import WayIn
from lumispell.core.calibration import Paradigm
from lumispell.core.errors import InputError
from lumispell.decoding.registry import DECODERS
from lumispell.storage.config import Config, SpellingSettings

__all__ = ["WayIn", "paradigm_for", "way_in_for"]

# The first is the one that the decoder `auto` stands for.
_PARADIGMS = {
    "adaptive": (Paradigm.SSVEP, Paradigm.P300),
    "classic": (Paradigm.SSVEP,),
    "menu": (Paradigm.SSVEP,),
    "grid": (Paradigm.SSVEP,),
    "flash-dp": (Paradigm.P300,),
    "flash-rc": (Paradigm.P300,),
    "flash-sc": (Paradigm.P300,),
    "hex": (Paradigm.IMAGERY,),
}
_DECODERS = DECODERS | {Paradigm.IMAGERY: (*DECODERS[Paradigm.IMAGERY], "switch")}


def paradigm_for(spelling: SpellingSettings) -> Paradigm:
    """Raises InputError if the speller and the decoder do not go together."""
    speller, decoder = spelling.speller, spelling.decoder
    for paradigm in _PARADIGMS[speller]:
        if decoder in ("auto", *_DECODERS[paradigm]):
            return paradigm
    decoders = [name for paradigm in _PARADIGMS[speller] for name in _DECODERS[paradigm]]
    spellers = [
        name
        for name, paradigms in _PARADIGMS.items()
        if any(decoder in _DECODERS[paradigm] for paradigm in paradigms)
    ]
    raise InputError(
        f"the {speller} speller does not work with the {decoder} decoder; use the decoder "
        f"{' or '.join(decoders)}, or the speller {' or '.join(spellers)}"
    )


def way_in_for(config: Config) -> WayIn:
    """Raises InputError unless the speller, the decoder and the targets go together."""
    paradigm = paradigm_for(config.spelling)
    if paradigm is Paradigm.SSVEP:
        return FlickerWayIn(config)
    # Imported late, so that a daemon holds the code of one paradigm only.
    if paradigm is Paradigm.P300:
        from lumispell.appliance.ways_in.flashes import FlashWayIn

        return FlashWayIn(config)
    from lumispell.appliance.ways_in.steering import ImageryWayIn, SwitchWayIn

    return SwitchWayIn(config) if config.spelling.decoder == "switch" else ImageryWayIn(config)
