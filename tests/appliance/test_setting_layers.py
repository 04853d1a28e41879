import shutil

import pytest

from lumispell.appliance.setting_layers import changeable_settings
from lumispell.core.errors import InputError
from lumispell.core.json_values import json_value
from lumispell.storage.config import read_config
from tests.support.control import Controlled
from tests.support.data import ROOT

SAMPLES = ROOT / "tests/fixtures"
OWN = {
    "spelling.language": "de",
    "spelling.reading_seconds": 2.5,
    "display.layout": "vertical",
    "lights.brightness": 0.3,
    "voice.volume": 0.5,
    "bedside.rest_after_seconds": 300,
    "bedside.quiet_hours": "22:00-07:00",
}


def test_a_person_s_settings_stay_with_their_profile_and_the_kit_s_with_everyone(tmp_path):
    speller = Controlled(tmp_path)
    usual = speller.values()
    speller.ask("settings", OWN | {"headset.board": "cyton-daisy"})
    speller = Controlled(tmp_path)
    assert speller.values().items() >= OWN.items()
    assert speller.manager.session.brightness == 0.3
    assert speller.manager.plan.model.alphabet.language == "de"
    speller.ask("profile", "Bed 2")
    assert speller.values() == usual | {"headset.board": "cyton-daisy"}
    speller.ask("profile", "default")
    speller.ask("settings", dict.fromkeys([*OWN, "headset.board"]))
    assert Controlled(tmp_path).values() == speller.values() == usual


def test_the_config_gives_the_defaults_and_a_later_edit_of_a_kit_s_setting_counts(tmp_path):
    Controlled(tmp_path).ask("settings", {"display.width": 640, "spelling.language": "de"})
    edited = {"display.width": 1024, "spelling.language": "es", "display.layout": "vertical"}
    assert (
        Controlled(tmp_path, edited).values().items()
        >= (edited | {"spelling.language": "de"}).items()
    )


def test_a_pause_that_the_config_fixes_can_be_left_to_the_speller(tmp_path):
    fixed = {"spelling.reading_seconds": 2}
    Controlled(tmp_path, fixed).ask("settings", {"spelling.reading_seconds": ""})
    assert Controlled(tmp_path, fixed).config.spelling.follows_pace
    Controlled(tmp_path).ask("settings", {"spelling.reading_seconds": 1})
    assert not Controlled(tmp_path).config.spelling.follows_pace


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"lights.brightness": 7}, "0.05 to 1"),
        ({"bedside.quiet_hours": "night"}, "span of time"),
        ({"spelling.speller": "hex", "spelling.decoder": "lda"}, "does not work with"),
        ({"display.enabled": False}, "would see nothing"),
        ({"headset.channels": [f"E{number}" for number in range(9)]}, "needs 9 inputs"),
        ({"bedside.private_draft": False}, "only the person"),
        *(({key: "x"}, "no setting") for key in ("spelling.model", "page.listen", "headset.port")),
    ],
)
@pytest.mark.slow
def test_a_bad_change_is_refused_whole(tmp_path, changes, cause):
    speller = Controlled(tmp_path)
    before = speller.values()
    with pytest.raises(InputError, match=cause):
        speller.ask("settings", {"spelling.language": "de"} | changes)
    assert speller.values() == Controlled(tmp_path).values() == before


def test_a_way_in_brings_its_electrodes_and_going_back_brings_the_config_s(tmp_path):
    wired = {"headset.channels": ["O1", "", "O2"]}
    speller = Controlled(tmp_path, wired)
    for way in speller.ask("way-in")["ways"]:
        shown = next(
            now["channels"] for now in speller.ask("way-in")["ways"] if now["name"] == way["name"]
        )
        assert speller.ask("way-in", way["name"])["in_use"] == way["name"]
        if speller.manager.plan.way_in.needs_headset:
            assert list(speller.config.headset.channels) == shown
    speller.ask("way-in", "imagery")
    assert {"C3", "C4"} <= set(Controlled(tmp_path, wired).config.headset.channels)
    speller.ask("way-in", "flicker")
    assert speller.config.headset.channels == ("O1", "", "O2")


def test_a_smaller_headset_can_be_chosen_in_one_step(tmp_path):
    speller = Controlled(tmp_path)
    speller.ask("settings", {"headset.board": "ganglion"})
    assert speller.config.headset.channels == ("O1", "Oz", "O2", "PO3")


def test_a_stored_choice_that_no_longer_works_is_left_out_and_told(tmp_path):
    speller = Controlled(tmp_path)
    speller.ask("way-in", "imagery")
    speller.ask("settings", {"spelling.language": "es"})
    lights_only = Controlled(tmp_path, {"display.enabled": False, "leds.enabled": True})
    assert "needs the display" in lights_only.manager.settings.fault
    assert (lights_only.config.spelling.speller, lights_only.config.spelling.language) == (
        "adaptive",
        "es",
    )
    assert "O1" in lights_only.config.headset.channels
    lights_only.ask("settings", {"voice.volume": 0.4})
    assert Controlled(tmp_path).config.spelling.speller == "hex"


def test_a_stored_choice_that_gives_no_dialogue_cannot_keep_the_speller_from_starting(tmp_path):
    speller = Controlled(tmp_path)
    speller.manager.change_settings({"spelling.speller": "grid", "bedside.private_draft": True})
    speller.store.save()
    two_lights = Controlled(tmp_path, {"lights.frequencies": [8, 13]})
    assert "five targets" in two_lights.manager.settings.fault
    assert two_lights.manager.session.bedside and two_lights.manager.room.private_draft


def test_the_first_data_folder_opens_whole_with_its_settings_as_they_were(tmp_path):
    data = shutil.copytree(SAMPLES / "v1/data", tmp_path / "data")
    config = read_config(SAMPLES / "v1/config.toml")
    speller = Controlled(data, config=config)
    values = speller.values()
    as_configured = {key: json_value(changeable_settings()[key].value_in(config)) for key in values}
    assert values == as_configured | {"lights.brightness": 0.8}
    assert (values["spelling.language"], values["spelling.reading_seconds"]) == ("de", 2)
    assert speller.ask("phrasebook")["phrasebook"] == ["Sit me up"]
    assert speller.ask("names")["names"] == ["Zoë"]
    said = [entry["text"] for entry in speller.ask("transcript")["messages"]]
    assert said == ["good night", "Call for help"]
    person = speller.store.person
    assert person.calibration.value and person.learning.value.messages
    assert person.draft.value.text == Controlled(data).manager.session.text == "more "
    assert not list(data.rglob("*damaged*"))
