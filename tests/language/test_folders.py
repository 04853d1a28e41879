import pkgutil
from dataclasses import asdict
from importlib import import_module
from string import Formatter

import pytest

import lumispell
from lumispell.language.folders import FALLBACK, LANGUAGES, Texts, language_for, texts_in

OTHERS = [code for code in LANGUAGES if code != FALLBACK]


@pytest.fixture(scope="module")
def sections():
    for found in pkgutil.walk_packages(lumispell.__path__, "lumispell."):
        path = found.module_finder.find_spec(found.name).origin
        with open(path, encoding="utf-8") as source:  # noqa: PTH123
            if "(Texts):" in source.read():
                import_module(found.name)
    assert len(Texts.__subclasses__()) >= 3
    return Texts.__subclasses__()


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse("".join(text)) if name}


@pytest.mark.parametrize("code", OTHERS)
def test_every_text_is_translated_with_the_same_placeholders(sections, code):
    for section in sections:
        english, translated = asdict(section()), texts_in(code, section.SECTION)
        assert translated.keys() == english.keys(), section.SECTION
        for key, text in english.items():
            assert placeholders(translated[key]) == placeholders(text), key


def test_a_dialect_takes_its_language_and_an_unknown_language_takes_english(sections):
    for section in sections:
        assert section.of("de-AT") == section.of("de") != section.of("tr") == section()


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_language_ranks_all_its_letters_and_can_write_its_demo(code):
    language = language_for(code)
    assert sorted(language.commonest_first) == sorted(" " + language.letters)
    assert set("".join(language.demo_sentences)) <= set(language.commonest_first)
