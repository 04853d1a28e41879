"""The settings in force: the config, with the kit's and the person's choices laid over it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from lumispell.appliance.resolved_config import ResolvedConfig
from lumispell.core.errors import InputError, suggest
from lumispell.core.json_values import json_value
from lumispell.devices.headsets.boards import board_for
from lumispell.storage.config import Config, HeadsetSettings
from lumispell.storage.people import Person, Store
from lumispell.storage.settings import Setting, declared_settings, with_settings
from lumispell.storage.stored_settings import StoredSettings

Values = Mapping[str, object]

WAY_IN_KEYS = ("spelling.speller", "spelling.decoder", "headset.channels")
"""These suit one another, so they are chosen and dropped together."""

_NOT_IN_USE = "A stored setting is not in use: {}"
_HARMLESS = ("spelling.language", "bedside.private_draft")
"""These cannot be why a dialogue does not start, and the person would miss them most."""
_PAUSE = "spelling.reading_seconds"
_BRIGHTNESS = "lights.brightness"
"""It is stored with the preferences, and the session applies it without a new config."""
_CONFIG_ONLY = (
    "headset.port", "leds.port", "spelling.model", "storage.directory", "storage.socket", "page.",
    "lsl.",
)  # fmt: skip
"""These name files or open the network, which takes more trust than a paired phone has."""


def changeable_settings() -> dict[str, Setting]:
    """Those that can be changed while the speller runs, by key."""
    declared = declared_settings()
    return {key: setting for key, setting in declared.items() if not key.startswith(_CONFIG_ONLY)}


def is_optional(setting: Setting) -> bool:
    """Whether it can be left to the speller, which is stored as None."""
    return setting.default is None or setting.key == _PAUSE


def stated_value(key: str, config: Config) -> object:
    """As JSON has it, and None where the config leaves it to the speller."""
    if key == _PAUSE and config.spelling.follows_pace:
        return None
    return json_value(declared_settings()[key].value_in(config))


def laid_over(config: Config, values: Values) -> Config:
    """As `with_settings`, but None leaves an optional setting to the speller."""
    known = declared_settings()
    unset = [key for key, value in values.items() if value is None and is_optional(known[key])]
    for key in unset:
        section, name = key.split(".")
        changed = replace(getattr(config, section), **{name: known[key].default})
        config = replace(config, **{section: changed})
    return with_settings(config, {key: values[key] for key in values if key not in unset})


def keep_own(person: Person, values: Values) -> None:
    """Make these the person's own settings."""
    own = dict(values)
    if isinstance(brightness := own.pop(_BRIGHTNESS, None), int | float):
        person.preferences.set(replace(person.preferences.value, brightness=float(brightness)))
    person.settings.set(StoredSettings(own))


class SettingLayers:
    """Works out the config for the person in use, and stores changes to it."""

    def __init__(
        self,
        config: Config,
        store: Store,
        resolve: Callable[[Config], ResolvedConfig],
        resolved: ResolvedConfig,
    ) -> None:
        """`resolved` is what `config` comes to with nothing laid over it."""
        self.config = config
        """As its file has it."""
        self._plain = resolved
        self.fault = ""
        """Why a stored setting is not in force."""
        self._store = store
        self._resolve = resolve
        self._in_force: dict[str, object] = {}

    def chosen(self, person: Person | None = None) -> dict[str, object]:
        """What is stored over the config: for the kit, and for the person in use or another."""
        person, kit = person or self._store.person, self._store.kit_settings.value
        own = dict(person.settings.value.values)
        if (brightness := person.preferences.value.brightness) is not None:
            own[_BRIGHTNESS] = brightness
        chosen = {}
        for key, setting in changeable_settings().items():
            if setting.personal and key in own:
                chosen[key] = own[key]
            elif key in kit.values and kit.replaced.get(key) == self.default(key):
                chosen[key] = kit.values[key]
        return chosen

    def default(self, key: str) -> object:
        """What the config file gives."""
        return stated_value(key, self.config)

    def in_force(self) -> ResolvedConfig:
        """A choice that cannot work here is left out, so that the person can still spell."""
        chosen, self.fault = self.chosen(), ""
        try:
            plan, self._in_force = self._resolved(chosen), chosen
        except InputError as error:
            self.fault = _NOT_IN_USE.format(error)
            plan, self._in_force = self._most_that_work(chosen)
        return plan

    def give_up(self, error: InputError) -> ResolvedConfig:
        """Little but the config, for when what is in force turns out not to work."""
        self.fault = _NOT_IN_USE.format(error)
        self._in_force = {key: self._in_force[key] for key in _HARMLESS if key in self._in_force}
        return self._resolved(self._in_force)

    def tried(self, changes: Values) -> ResolvedConfig:
        """The config with these changes. None undoes a choice. Raises InputError for a bad one."""
        known = changeable_settings()
        for key in changes:
            if key not in known:
                remedy = suggest(key[:60], known)
                raise InputError(f"{key!r:.60} is no setting that can be changed here; {remedy}")
        others = {key: value for key, value in self._in_force.items() if key not in changes}
        # Electrodes that were just typed are refused if they are too many, and never cut short.
        typed = "headset.channels" in changes and not changes.keys() >= set(WAY_IN_KEYS)
        return self._resolved(others | _given(changes), trim=not typed)

    def keep(self, changes: Values) -> None:
        """Store changes that have been tried."""
        known, person, kit = changeable_settings(), self._store.person, self._store.kit_settings
        own, shared = dict(person.settings.value.values), dict(kit.value.values)
        replaced = dict(kit.value.replaced)
        given = _given(changes)
        checked = laid_over(self.config, given)
        for key in changes:
            table = own if known[key].personal else shared
            table.pop(key, None)
            replaced.pop(key, None)
            if key in given:
                table[key] = stated_value(key, checked)
                if table is shared:
                    replaced[key] = self.default(key)
        if _BRIGHTNESS in changes:
            person.preferences.set(replace(person.preferences.value, brightness=None))
        keep_own(person, own)
        kit.set(StoredSettings(shared, replaced))
        self._in_force = {key: value for key, value in self._in_force.items() if key not in changes}
        self._in_force |= given
        if self._in_force.keys() == self.chosen().keys():
            self.fault = ""

    def _resolved(self, values: Values, trim: bool = True) -> ResolvedConfig:
        base = self.config
        config = laid_over(base, values)
        config = replace(config, lights=replace(config.lights, brightness=base.lights.brightness))
        # A model file brings its own language, which would overrule the one that was chosen.
        own_language = self._plain.model.alphabet.language
        if "spelling.language" in values and config.spelling.language != own_language:
            config = replace(config, spelling=replace(config.spelling, model=""))
        if trim and config.headset != base.headset:
            config = replace(config, headset=_within_inputs(config.headset))
        is_plain = config == base and _PAUSE not in values
        return self._plain if is_plain else self._resolve(config)

    def _most_that_work(self, chosen: Values) -> tuple[ResolvedConfig, dict[str, object]]:
        way_in = {key: chosen[key] for key in WAY_IN_KEYS if key in chosen}
        others = [{key: value} for key, value in chosen.items() if key not in way_in]
        plan, working = self._plain, dict[str, object]()
        # The way in may need one of the kit's choices, or be needed by one.
        for group in (way_in, *others, way_in):
            with suppress(InputError):
                plan, working = self._resolved(working | group), working | group
        return plan, working


def _given(changes: Values) -> dict[str, object]:
    """Without those that undo a choice. An empty text leaves an optional setting to the speller."""
    known = declared_settings()
    return {
        key: None if value == "" and is_optional(known[key]) else value
        for key, value in changes.items()
        if value is not None
    }


def _within_inputs(headset: HeadsetSettings) -> HeadsetSettings:
    """A smaller amplifier takes the first electrodes, so that it can be chosen in one step."""
    inputs = board_for(replace(headset, channels=headset.montage[:1])).inputs
    return replace(headset, channels=headset.channels[:inputs])
