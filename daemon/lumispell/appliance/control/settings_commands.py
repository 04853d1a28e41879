"""The control commands that list and change the settings, and choose a way in."""

from collections.abc import Mapping
from dataclasses import dataclass

from lumispell.appliance.control.protocol import Handlers, Reply
from lumispell.appliance.session_manager import SessionManager
from lumispell.appliance.setting_layers import (
    WAY_IN_KEYS,
    changeable_settings,
    is_optional,
    stated_value,
)
from lumispell.core.errors import InputError, suggest
from lumispell.core.ways_in import WAYS_IN, WayInEntry, entry_for
from lumispell.devices.headsets.boards import board_names
from lumispell.devices.sound_cards import sound_cards
from lumispell.storage.config import Config
from lumispell.storage.settings import Setting

_TYPE_NAMES: dict[type, str] = {tuple: "list"}
_PERSON_ONLY = "bedside.private_draft"
_DETECTED = {"display.enabled", "leds.enabled"}


@dataclass(frozen=True)
class _Offer:
    """A way in as a carer is offered it."""

    entry: WayInEntry
    speller: str

    @property
    def decoder(self) -> str:
        is_usual = entry_for(self.speller, "auto") is self.entry
        return "auto" if is_usual else next(iter(self.entry.decoders))


_OFFERS = {
    name: _Offer(entry, speller)
    for entry in WAYS_IN
    for name, speller in {entry.name: entry.spellers[0], **entry.variants}.items()
}


class SettingsCommands:
    """Carries out `settings` and `way-in`."""

    def __init__(self, manager: SessionManager) -> None:
        self._manager = manager
        self.handlers: Handlers = {"settings": self._settings, "way-in": self._way_in}

    def _settings(self, changes: object) -> Reply:
        if changes is not None and not isinstance(changes, dict):
            raise InputError('give the settings by key, as in {"spelling.language": "de"}')
        was_calibrated = self._manager.calibrated
        if changes:
            if _PERSON_ONLY in changes:
                raise InputError("only the person can change that, from their own menu")
            self._require_an_output(self._manager.settings.tried(changes).config)
            self._manager.change_settings(changes)
        warnings = []
        if was_calibrated and not self._manager.calibrated:
            warnings.append("the calibration no longer suits; calibrate again")
        if self._manager.plan.config.devices.detect and _DETECTED & set(changes or ()):
            warnings.append("this counts only once the speller stops finding its outputs by itself")
        chosen = self._manager.settings.chosen()
        return {
            "settings": [
                self._described(setting, key in chosen)
                for key, setting in changeable_settings().items()
                if key != _PERSON_ONLY
            ],
            "warnings": warnings,
        }

    def _require_an_output(self, config: Config) -> None:
        before = self._manager.plan.config
        had_one = before.display.enabled or before.leds.enabled
        if had_one and not (config.display.enabled or config.leds.enabled):
            raise InputError(
                "the person would see nothing; turn the display or the LED box on first"
            )

    def _described(self, setting: Setting, changed: bool) -> Reply:
        manager = self._manager
        live = {
            "lights.brightness": manager.session.brightness,
            "spelling.language": manager.plan.model.alphabet.language,
        }
        value = live.get(setting.key, stated_value(setting.key, manager.plan.config))
        names = _found_choices(setting.key)
        choices = [*names] or [*setting.choices]
        return {
            "key": setting.key,
            "owner": "person" if setting.personal else "kit",
            "type": _TYPE_NAMES.get(setting.kind, setting.kind.__name__),
            "value": value,
            "default": manager.settings.default(setting.key),
            "changed": changed,
            "optional": is_optional(setting),
            "low": setting.bounds and setting.bounds.low,
            "high": setting.bounds and setting.bounds.high,
            "choices": choices if not choices or value in choices else [*choices, value],
            "names": names,
            "help": setting.help,
        }

    def _way_in(self, name: object) -> Reply:
        if name is not None:
            if not isinstance(name, str) or name not in _OFFERS:
                raise InputError(f"there is no such way in; {suggest(str(name)[:40], _OFFERS)}")
            self._manager.change_settings(self._changes_for(name))
        ways = [{"name": name, **self._prospect(name)} for name in _OFFERS]
        return {"ways": ways, "in_use": way_in_use(self._manager.plan.config)}

    def _changes_for(self, name: str) -> dict[str, object]:
        """The config's own speller, and electrodes that are in place, are kept where they suit."""
        offer = _OFFERS[name]
        changes: dict[str, object] = dict.fromkeys(WAY_IN_KEYS)
        if name != way_in_use(self._manager.settings.config):
            changes |= {"spelling.speller": offer.speller, "spelling.decoder": offer.decoder}
        wanted = offer.entry.electrodes
        if _entry(self._manager.plan.config).electrodes == wanted:
            del changes["headset.channels"]
        elif wanted and _entry(self._manager.settings.config).electrodes != wanted:
            changes["headset.channels"] = list(wanted)
        return changes

    def _prospect(self, name: str) -> Reply:
        """The electrode on each input if it were chosen, and what stands in its way."""
        offer = _OFFERS[name]
        try:
            config = self._manager.settings.tried(self._changes_for(name)).config
        except InputError as error:
            return {"channels": offer.entry.electrodes, "obstacle": str(error)}
        return {"channels": offer.entry.electrodes and config.headset.channels, "obstacle": ""}


def way_in_use(config: Config) -> str:
    """Its name among those that a carer is offered."""
    in_use = _Offer(_entry(config), config.spelling.speller)
    return next((name for name, offer in _OFFERS.items() if offer == in_use), in_use.entry.name)


def _entry(config: Config) -> WayInEntry:
    return entry_for(config.spelling.speller, config.spelling.decoder)


def _found_choices(key: str) -> Mapping[str, str]:
    """For a setting whose choices depend on this computer: each value, and what to call it."""
    if key == "headset.board":
        return {name: name for name in board_names()}
    if key == "sound.speaker":
        return {"auto": "auto"} | {card.id: card.name for card in sound_cards()}
    return {}
