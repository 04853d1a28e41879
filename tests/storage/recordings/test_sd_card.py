import numpy as np
import pytest

from lumispell.core.errors import InputError
from tests.support.recording_files import described, events_of, read, sd_card_rows

COUNTS = np.random.default_rng(0).integers(-(1 << 23), 1 << 23, (16, 600))
MICROVOLTS = COUNTS * 4.5e6 / 24 / ((1 << 23) - 1)
FOOTER = "\n%Total time mS:\n00005F53\n%block, uS\n00000002,00000BB8\n"


def stamp(word, milliseconds):
    return f"%{word} AT\n{milliseconds:08X}\n"


@pytest.mark.parametrize("channels", [8, 16])
@pytest.mark.parametrize("ending", [FOOTER, "\0" * 40_000, "7A,028A" + "\xff" * 40_000])
def test_samples_and_whatever_the_card_leaves_after_them(tmp_path, channels, ending):
    text = stamp("START", 7280) + "".join(sd_card_rows(COUNTS[:channels])) + ending
    (path := tmp_path / "OBCI_01.TXT").write_bytes(text.encode("latin-1"))
    assert read(path).rate == 250
    np.testing.assert_allclose(read(path).eeg, MICROVOLTS[:channels])


@pytest.mark.parametrize("words", [("START", "STOP"), ("STOP", "START")])
def test_a_pause_and_lost_samples_are_gaps_and_the_stamps_give_the_rate(tmp_path, words):
    first, second = sd_card_rows(COUNTS[:8]), sd_card_rows(COUNTS[8:])
    del second[100:103]
    text = stamp(words[0], 1000) + "".join(first) + stamp(words[1], 2200)
    (path := tmp_path / "a").write_text(text + stamp(words[0], 4200) + "".join(second))
    assert (described(path).rate, described(path).gaps) == (500, ((600, 1000), (700, 3)))


def test_a_pin_in_the_auxiliary_values_and_damage(tmp_path):
    rows = sd_card_rows(COUNTS[:8], lambda at: f",{int(250 <= at < 260):04X},0000,0000")
    (path := tmp_path / "a").write_text("".join(rows).replace(",", ";").lower(), "utf-16")
    assert "--trigger 'Aux 1'" in described(path).warnings[0]
    assert events_of(read(path, trigger="aux 1")) == [(1, 0, "1")]
    path.write_text("".join([*rows[:50], rows[50][9:], *rows[51:]]))
    with pytest.raises(InputError, match="line 51"):
        read(path)
