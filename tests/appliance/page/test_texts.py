"""The page's texts, against its own files and the speller's."""

import ast
import re

import pytest

from lumispell.activities.translations import SEIZURE_WARNING
from lumispell.appliance.page.texts import page_texts
from lumispell.appliance.setting_layers import changeable_settings
from lumispell.core.scene import State
from lumispell.core.ways_in import WAYS_IN
from lumispell.language.folders import FALLBACK, LANGUAGES
from tests.support.data import ROOT

SOURCE = ROOT / "daemon/lumispell"
STATIC = SOURCE / "appliance/page/static"
OTHERS = [code for code in LANGUAGES if code != FALLBACK]
ENGLISH = page_texts(FALLBACK)
PLACEHOLDER = re.compile(r"\{\w+\}")
CLAUSE_END = re.compile(rf"{PLACEHOLDER.pattern}|[;:] |[()]")


def placeholders(text):
    return set(PLACEHOLDER.findall(text))


@pytest.mark.parametrize("code", OTHERS)
def test_every_text_is_translated_with_the_same_placeholders(code):
    texts = page_texts(code)
    assert texts.keys() == ENGLISH.keys()
    assert texts["messages"].keys() == page_texts(OTHERS[0])["messages"].keys()
    for key in texts.keys() - {"messages"}:
        assert placeholders(texts[key]) == placeholders(ENGLISH[key]), key
    for english, translation in texts["messages"].items():
        assert placeholders(translation) <= placeholders(english), english


def test_every_key_that_the_page_names_has_a_text():
    files = "".join(file.read_text() for file in STATIC.iterdir())
    named = set(re.findall(r'(?:\bt\(|data-t(?:-label)?=)"([\w.-]+)"', files))
    assert len(named) > 100
    assert not named - ENGLISH.keys()


def test_every_everyday_setting_state_and_way_in_has_plain_words():
    """Any other setting may go by its declared help."""
    scripts = (STATIC / "settings.js").read_text() + (STATIC / "kit.js").read_text()
    everyday = [key for key in changeable_settings() if f'"{key}"' in scripts]
    labelled = {".".join(key.split(".")[1:3]) for key in ENGLISH if key.startswith("setting.")}
    assert len(everyday) > 15 and labelled <= changeable_settings().keys()
    keys = [f"setting.{key}.label" for key in everyday]
    keys += [f"way.{name}.help" for entry in WAYS_IN for name in (entry.name, *entry.variants)]
    keys += [f"state.{state}" for state in State]
    assert not set(keys) - ENGLISH.keys()


def test_the_page_gives_the_speller_s_own_warning():
    assert ENGLISH["setup.warning"] == SEIZURE_WARNING


@pytest.mark.slow
def test_each_translated_message_is_still_one_that_is_said():
    """A message is found by its English words, so one that is reworded loses its translation."""
    said = "\n".join(
        node.value
        for path in SOURCE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    )
    scripts = [STATIC / "api.js", ROOT / "service/install"]
    said = "\n".join([said, *(path.read_text() for path in scripts)]).lower()
    stale = [
        english
        for english in page_texts(OTHERS[0])["messages"]
        if not all(part.strip(" .,") in said for part in CLAUSE_END.split(english.lower()))
    ]
    assert stale == []
