from xml.etree import ElementTree

import numpy as np
import pytest

from lumispell.core.signals import Evidence
from lumispell.devices.leds.printed_card import draw_card
from lumispell.language.alphabet import alphabet_for
from lumispell.spelling.labels import glyphs, written_symbols
from lumispell.spelling.menu import MenuSpeller

RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"


@pytest.mark.parametrize(
    ("language", "letters"),
    [("en", None), ("de", None), ("es", None), ("ru", RUSSIAN), ("xx", "abc")],
)
def test_following_the_card_writes_every_symbol(language, letters):
    alphabet = alphabet_for(language, letters)
    speller, shown = MenuSpeller(alphabet), ""
    for _, label, lights in ElementTree.fromstring(draw_card(alphabet)).findall("{*}g"):
        for light in lights.text.split():
            speller.observe(Evidence(np.zeros(5), 0.0, int(light) - 1))
        shown += label.text
        assert glyphs(speller.text) == shown
    assert sorted(speller.text) == sorted(written_symbols(alphabet))
