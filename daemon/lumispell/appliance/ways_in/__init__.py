"""Each way in joins its calibration trials, its asker and its spellers to suit a config."""

from lumispell.appliance.ways_in.way_in import WayIn
from lumispell.core.ways_in import Paradigm, entry_for, load
from lumispell.storage.config import Config, SpellingSettings

__all__ = ["WayIn", "paradigm_for", "way_in_for"]


def paradigm_for(spelling: SpellingSettings) -> Paradigm:
    """Raises InputError if the speller and the decoder do not go together."""
    return entry_for(spelling.speller, spelling.decoder).paradigm


def way_in_for(config: Config) -> WayIn:
    """Raises InputError unless the speller, the decoder and the targets go together."""
    way_in: WayIn = load(entry_for(config.spelling.speller, config.spelling.decoder).way_in)(config)
    return way_in
