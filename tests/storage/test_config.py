import json
import tomllib
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.storage.config import Config, read_config
from tests.support.data import ROOT

MANUAL = ROOT / "docs/configuration.md"
SAMPLE = """\
# Büro, für Zimmer 3
version = 1
[headset]
channels = ["O1", "", "O2"]
[lights]
frequencies = [13, 17.5, 21]
[spelling]
speller = "menu"
learn = false
"""


def read(folder, content):
    path = folder / "config.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_config(path)


def test_an_empty_file_gives_the_defaults(tmp_path):
    assert read(tmp_path, "") == Config()


def test_values_are_read(tmp_path):
    config = read(tmp_path, SAMPLE)
    assert config.headset.montage == ("O1", "O2")
    assert config.lights.frequencies == (13.0, 17.5, 21.0)
    assert (config.spelling.speller, config.spelling.learn) == ("menu", False)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_saved_by_notepad_reads_the_same(tmp_path, encoding, ending):
    assert read(tmp_path, SAMPLE.replace("\n", ending).encode(encoding)) == read(tmp_path, SAMPLE)


def test_letter_case_and_curly_quotes_do_not_matter(tmp_path):
    typed = SAMPLE.replace("[spelling]", "[Spelling]").replace(
        'speller = "menu"', "Speller = “MENU”"
    )
    assert read(tmp_path, typed.replace("false", "False")) == read(tmp_path, SAMPLE)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("[lights]\nbrigthness = 0.5", "'lights.brigthness'; did you mean 'brightness'"),
        ("[ligths]", "did you mean 'lights'"),
        ("brightness = 0.5", "belongs under [lights]"),
        ("[lights]\nbrightness = 7", "'lights.brightness' is 7.0; it must be from 0.05 to 1"),
        ("[lights]\nbrightness = nan", "must be a number"),
        ("[lights]\nfrequencies = [10, 99]", "'lights.frequencies[2]'"),
        ("[lights]\nfrequencies = [10]", "has 1 entries"),
        ("[lights]\nfrequencies = [10, 10.0]", "twice"),
        ("[spelling]\nspeller = 'adaptiv'", "did you mean 'adaptive'"),
        ("[leds]\nenabled = 'maybe'", "true or false"),
        ("[headset]\nchannels = ['Oz', 'OZ']", "each once"),
        ("[bedside]\nquiet_hours = 'night'", "22:00-07:00"),
        ("version = 2", "upgrade"),
        ("[lights\n", "not valid TOML"),
        ("a = " + "[" * 5000, "not valid TOML"),
        (b"\x00\x01\x02binary\xff\x00", "config"),
        ("#" * (2 << 20), "limit"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_a_mistake_is_named_in_one_line(tmp_path, content, expected):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, content)
    assert expected in str(refusal.value)
    assert "\n" not in str(refusal.value)


@given(st.integers(0, len(SAMPLE)), st.integers(0, 8), st.text(max_size=6))
@pytest.mark.slow
def test_any_edit_is_read_or_refused(tmp_path_factory, place, cut, typed):
    edited = SAMPLE[:place] + typed + SAMPLE[place + cut :]
    try:
        assert read(tmp_path_factory.mktemp("edit"), edited).version == 1
    except InputError as refusal:
        assert "config.toml" in str(refusal)


@pytest.mark.parametrize(("word", "encoding"), [("палата", "cp1251"), ("びょうしつ", "cp932")])
def test_another_code_page_matters_only_outside_comments(tmp_path, word, encoding):
    path = tmp_path / "config.toml"
    path.write_text(f'# {word}\n[lights]\nbrightness = "0.5"\n[leds]\nenabled = "True"', encoding)
    config = read_config(path)
    assert (config.lights.brightness, config.leds.enabled) == (0.5, True)
    path.write_text(f'[storage]\ndirectory = "{word}"', encoding)
    with pytest.raises(InputError, match=r"'storage\.directory' is in an unknown"):
        read_config(path)


def test_a_version_1_config_opens_whole():
    path = ROOT / "tests/fixtures/v1/config.toml"
    settings = json.loads(json.dumps(asdict(read_config(path))))
    for section, table in tomllib.loads(path.read_text()).items():
        assert section == "version" or table.items() <= settings[section].items()
