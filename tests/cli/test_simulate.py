from dataclasses import replace

import pytest

from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.ways_in import Paradigm
from lumispell.storage.calibration_file import CALIBRATION_FORMAT
from tests.support.commands import refusal_of, result_of
from tests.support.spelling import even_user

USER = even_user(3, 0.95)
CALIBRATION = Calibration(
    "spatial", Paradigm.SSVEP, ("Oz",), (13, 17, 21), {}, USER.confusion, USER.seconds,
    Verdict(True, ""),
)  # fmt: skip


@pytest.fixture
def simulate(tmp_path):
    (tmp_path / "lines.txt").write_text("I'm cold!\n\nOpen the door.\n")
    return ["simulate", "--text-file", tmp_path / "lines.txt"]


@pytest.mark.slow
def test_the_seed_decides_the_result(simulate):
    first, again, other = (
        result_of(*simulate, "--user", "s9", "--runs", 2, "--seed", seed) for seed in (1, 1, 2)
    )
    assert first == again != other
    assert (first["exact"], first["characters"]) == (1, 40)
    assert first["cpm"] == pytest.approx(60 * 40 / first["seconds"])


def test_a_saved_profile_is_a_user(simulate, tmp_path):
    profile = tmp_path / "profile.json"
    CALIBRATION_FORMAT.write(profile, CALIBRATION)
    result = result_of(*simulate, "--profile", profile)
    assert result["cpm"] == pytest.approx(30 / result["queries_per_char"])
    assert "five targets" in refusal_of(*simulate, "--profile", profile, "--speller", "menu")
    CALIBRATION_FORMAT.write(profile, replace(CALIBRATION, paradigm=Paradigm.P300))
    assert "replay" in refusal_of(*simulate, "--profile", profile)


def test_a_language_brings_its_own_letters(simulate):
    simulate[-1].write_bytes("Mir ist heiß.\r\n".encode("utf-16"))
    result = result_of(*simulate, "--user", "S1", "--language", "de")
    assert (result["exact"], result["characters"]) == (1, len("mir ist heiß"))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "--user --profile"),
        (["--user", "S1", "--runs", "0"], "from 1 to"),
        (["--user", "S1", "--speller", "hex"], "steady flicker"),
        (["--user", "S1", "--language", "fi"], "no packaged model"),
        (["--user", "S1", "--model", "absent.lm"], "absent.lm"),
    ],
)
def test_bad_input_gets_one_line(simulate, words, cause):
    assert cause in refusal_of(*simulate, *words)
