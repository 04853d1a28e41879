"""Runs the checks that a config calls for, in order."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lumispell.appliance.control.client import UnreachableError, request
from lumispell.appliance.doctor import diagnosis, probes
from lumispell.appliance.doctor.diagnosis import Finding, Level
from lumispell.appliance.doctor.installation import (
    check_data_folder,
    check_libraries,
    check_port,
    has_sound_card,
)
from lumispell.appliance.doctor.probes import Facts
from lumispell.appliance.doctor.sound import judge_speaker
from lumispell.appliance.doctor.timing import judge_timing, try_sync
from lumispell.appliance.resolved_config import ResolvedConfig, check_outputs, resolve_config
from lumispell.appliance.setting_layers import SettingLayers
from lumispell.core.errors import InputError
from lumispell.decoding.frequencies import collisions
from lumispell.devices.headsets.boards import BoardSpec, board_for
from lumispell.devices.headsets.driver import HeadsetError
from lumispell.devices.headsets.impedance import measure_impedances
from lumispell.devices.leds import CHANNELS
from lumispell.storage.config import HeadsetSettings
from lumispell.storage.paths import SERVICE_SOCKET, control_socket, data_directory
from lumispell.storage.people import Store

_SERVICE_DATA = Path("/var/lib/lumispell")


def run_checks(plan: ResolvedConfig) -> Iterator[Finding]:
    """A speller that is running holds the hardware, so it is asked and never disturbed."""
    check_outputs(plan, CHANNELS)
    storage = plan.config.storage
    as_service = control_socket(storage) == SERVICE_SOCKET
    yield from check_libraries(plan.config, as_service)
    try:
        status = request(control_socket(storage), "status")
    except UnreachableError as error:
        if isinstance(error.__cause__, PermissionError | TimeoutError):
            remedy = f"If it is stuck, restart it. Otherwise: {error}"
            yield Finding("speller", Level.FAILED, "It cannot be asked.", remedy)
            return
        if as_service:
            remedy = "Run: sudo systemctl start lumispell"
            yield Finding("speller", Level.WARNING, "The service is not running.", remedy)
        in_service_folder = as_service and not storage.directory
        folder = _SERVICE_DATA if in_service_folder else data_directory(storage)
        yield check_data_folder(folder)
        settings = SettingLayers(plan.config, Store(folder), resolve_config, plan)
        yield from _try_the_hardware(settings.in_force())
    else:
        yield from judge_running(status, as_service, plan.config.headset.sync)


def judge_running(status: Facts, as_service: bool, sync_is_set: bool) -> Iterator[Finding]:
    """What a running speller's status shows."""
    devices = status["devices"]
    yield Finding("speller", Level.OK, f"It is running ({status['state']}), so it was asked.")
    if fault := devices["storage"]["fault"]:
        yield Finding("storage", Level.FAILED, "It cannot save.", fault)
    else:
        yield Finding("storage", Level.OK, "It reports no fault in saving.")
    for advice in status["advice"]:
        if advice != fault:
            yield Finding("config", Level.WARNING, advice, "Edit the config, and reload it.")
    if "headset" in devices:
        yield from _headset(devices["headset"], status["quality"], to_open=False)
        again = "sudo -u lumispell lumispell doctor" if as_service else "lumispell doctor"
        remedy = f"For a Cyton's, stop the speller and run: {again}"
        yield Finding("impedance", Level.SKIPPED, "Never measured while spelling.", remedy)
    if "leds" in devices:
        yield from _box(devices["leds"], to_open=False)
    if "display" in devices:
        yield diagnosis.judge_display(devices["display"])
    if "headset" in devices:
        yield judge_timing(devices.get("leds"), devices.get("display"), sync_is_set)
    if "speech" in devices:
        yield judge_speaker(devices["speech"], silent=not has_sound_card())


def _try_the_hardware(plan: ResolvedConfig) -> Iterator[Finding]:
    config, frequencies = plan.config, plan.way_in.frequencies
    box = facts = None
    headset_works = plan.way_in.needs_headset
    for finding in _try_the_headset(config.headset) if plan.way_in.needs_headset else ():
        headset_works &= (finding.check, finding.level) != ("headset", Level.FAILED)
        yield finding
    if config.leds.enabled:
        box = probes.try_box(config.leds)
        yield from _box(box, to_open=True)
        if config.headset.sync and headset_works and not box["problem"]:
            box = {**box, "sync": try_sync(config)}
    refresh = None
    if config.display.enabled:
        on_leds = config.leds.enabled and plan.way_in.led_channels is not None
        try:
            facts = probes.try_display(config.display, flicker=not on_leds)
        except ImportError as error:
            facts = {"connected": False, "fault": error.msg}
        yield diagnosis.judge_display(facts)
        refresh = None if on_leds else facts.get("refresh")
    if plan.way_in.needs_headset:
        yield judge_timing(box, facts, config.headset.sync)
    for advice in collisions(frequencies, refresh) if frequencies else ():
        yield Finding("config", Level.WARNING, advice, "Change 'lights.frequencies'.")
    if config.bedside.speech:
        yield judge_speaker(probes.try_sound(plan.model.alphabet.language, config))


def _try_the_headset(settings: HeadsetSettings) -> Iterator[Finding]:
    try:
        board = board_for(settings)
    except InputError as error:
        yield Finding("headset", Level.FAILED, "It cannot be used as it is set.", str(error))
        return
    facts, quality = probes.try_headset(settings)
    yield from _headset(facts, quality, to_open=True)
    yield _impedance(settings, board, facts)


def _impedance(settings: HeadsetSettings, board: BoardSpec, facts: Facts) -> Finding:
    skipped = Finding("impedance", Level.SKIPPED, "Not measured.", "Get the headset going.")
    if not board.is_cyton:
        return replace(skipped, remedy="Only a Cyton's can be. Go by the signal's quality.")
    if facts["problem"]:
        return skipped
    inputs = [place for place, name in enumerate(settings.channels) if name]
    try:
        ohms = measure_impedances(facts["port"], board.has_daisy, inputs)
    except HeadsetError as error:
        return replace(skipped, level=Level.FAILED, remedy=str(error))
    return diagnosis.judge_impedance(dict(zip(settings.montage, ohms, strict=True)))


def _headset(facts: Facts, quality: list[Facts], to_open: bool) -> Iterator[Finding]:
    if facts["port"] and Path(facts["port"]).exists():
        yield check_port("headset port", facts["port"], to_open)
    yield diagnosis.judge_headset(facts)
    # The last report of a headset that has gone is stale.
    yield from diagnosis.judge_electrodes([] if facts["problem"] else quality)


def _box(facts: Facts, to_open: bool) -> Iterator[Finding]:
    if facts["port"] and Path(facts["port"]).exists():
        yield check_port("led box port", facts["port"], to_open)
    yield diagnosis.judge_box(facts)
