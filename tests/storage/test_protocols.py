import shutil
from collections import Counter
from dataclasses import replace

import pytest

from lumispell.core.errors import InputError
from lumispell.storage.config import Config
from lumispell.storage.protocols import packaged_protocols, read_protocol
from lumispell.storage.protocols.blocks import StudyProtocol
from lumispell.storage.protocols.readiness import check_ready
from lumispell.storage.protocols.schedule import schedule_of
from lumispell.storage.protocols.steps import StepAction, steps_of
from lumispell.storage.toml_tables import build
from tests.support.data import ROOT

FLICKER = 'kind = "flicker"\nfrequency = 8\n'
LONG = FLICKER + "duration = 300\n"
NEXT = '[[blocks]]\nname = "next"\n'
SELECT = 'kind = "select"\nfrequency = [8, 10, 12]\nduration = 5\n'


def trials(protocol):
    return [
        step
        for step in steps_of(protocol)
        if step.action in (StepAction.FLICKER, StepAction.SELECT)
    ]


@pytest.mark.parametrize("name", packaged_protocols())
def test_a_packaged_protocols_schedule_adds_up(name):
    protocol = read_protocol(name)
    last = schedule_of(protocol)[-1]
    assert protocol.name == name
    assert last.start + last.seconds == pytest.approx(
        sum(b.longest for b in protocol.blocks), abs=7
    )


def test_a_version_1_protocol_opens():
    assert read_protocol(ROOT / "tests/fixtures/v1/protocol.toml").blocks[1].frequency == (8,)


def test_binary_choice_has_every_pair_with_each_frequency_on_each_side():
    seen = Counter((step.lights, step.target) for step in trials(read_protocol("Binary_Choice")))
    assert (len(seen), set(seen.values())) == (6 * 2 * 2, {3})


def test_the_seed_alone_sets_the_order_and_each_round_has_every_frequency():
    protocol = read_protocol("frequency-sweep")
    order, again, other = (
        [step.frequency for step in trials(replace(protocol, seed=seed))] for seed in (1, 1, 2)
    )
    assert order == again != other
    assert sorted(order[:12]) == sorted(order[12:24]) == list(protocol.blocks[1].frequency)


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (FLICKER + "duraton = 5", "did you mean 'duration'"),
        (FLICKER + "duration = 700", "without a break"),
        (FLICKER + "duration = 300\nrepeats = 2", "without a break"),
        (LONG + NEXT + LONG + "wait = true", "without a break"),
        (LONG + NEXT + 'kind = "dark"\nduration = 0.5\n' + NEXT + LONG, "without a break"),
        (FLICKER + "duration = 500\npause = 80000\nrepeats = 2", "24 hours"),
        (FLICKER + "duration = 5\nchannels = [0]", "from 1 to 8"),
        (FLICKER + "duration = 5\nfeedback = true", "select"),
        ('kind = "flicker"\nduration = 5', "no 'frequency'"),
        ('kind = "dark"\nduration = 5\nfrequency = 8', "is dark"),
        (SELECT + "repeats = 9000", "trials"),
        (SELECT + "channels = [1, 2]", "give 3 'channels'"),
        (SELECT + "among = 4", "among"),
        (SELECT + 'cue = "tone"', "which target"),
        (SELECT + "feedback = true", "before it"),
        (SELECT + "limit = 60", "no 'feedback'"),
    ],
)
def test_a_mistake_is_named(tmp_path, block, cause):
    (tmp_path / "p.toml").write_text(f'name = "p"\n[[blocks]]\nname = "b"\n{block}')
    with pytest.raises(InputError, match=cause):
        read_protocol(tmp_path / "p.toml")


def test_a_newer_version_and_an_unknown_name_are_refused(tmp_path):
    newer = packaged_protocols()["sleep"].read_text().replace("version = 1", "version = 2")
    (tmp_path / "p.toml").write_text(newer)
    with pytest.raises(InputError, match="upgrade"):
        read_protocol(tmp_path / "p.toml")
    with pytest.raises(InputError, match="did you mean 'sleep'"):
        read_protocol("slep")


ON, OFF = {"enabled": True}, {"enabled": False}


@pytest.mark.parametrize(
    ("keys", "sections", "cause"),
    [
        ({}, {"display": OFF}, "needs lights"),
        ({"kind": "dark", "frequency": [], "wait": True}, {"display": OFF}, "button"),
        ({"channels": [1, 7]}, {"leds": ON}, "light 7"),
        ({"kind": "select", "frequency": list(range(6, 14))}, {"leds": ON}, "light 8"),
        ({"cue": "speech"}, {"leds": ON, "bedside": {"speech": False}}, "cues by speech"),
        ({"cue": "tone"}, {"bedside": {"speech": False}}, "cues by tone"),
        ({}, {"spelling": {"decoder": "switch"}}, "records EEG"),
    ],
)
def test_a_study_that_the_kit_cannot_show_is_refused(tmp_path, keys, sections, cause):
    block = {"name": "b", "kind": "flicker", "frequency": 8, "duration": 5, **keys}
    protocol = build(StudyProtocol, {"name": "p", "blocks": [block]})
    storage = {"storage": {"directory": str(tmp_path / "new")}}
    check_ready(protocol, build(Config, storage), 6)
    with pytest.raises(InputError, match=cause):
        check_ready(protocol, build(Config, storage | sections), 6)


def test_a_study_that_would_fill_the_card_is_refused(tmp_path, monkeypatch):
    nearly_full = shutil.disk_usage(tmp_path)._replace(free=50_000_000)
    monkeypatch.setattr("lumispell.storage.protocols.readiness.disk_usage", lambda _: nearly_full)
    config = build(Config, {"storage": {"directory": str(tmp_path)}})
    check_ready(read_protocol("dark-adaptation"), config, 6)
    with pytest.raises(InputError, match="needs about 71 MB"):
        check_ready(read_protocol("sleep"), config, 6)
