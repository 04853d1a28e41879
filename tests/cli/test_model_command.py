import pytest

from lumispell.language.model import open_model
from tests.support.commands import lumispell, refusal_of, result_of
from tests.support.sentences import chance_of, sentences

pytestmark = pytest.mark.slow


@pytest.fixture
def text(tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("\n".join(sentences(200)))
    return path


def test_a_trained_model_beats_the_packaged_one_on_its_own_kind_of_text(text, tmp_path):
    output, unseen = tmp_path / "new/mine.lm", tmp_path / "unseen.txt"
    unseen.write_text("\n".join(sentences(30, seed=1)))
    trained = result_of("model", "train", text, text, "--output", output, umask=0o022)
    assert trained["bytes"] == output.stat().st_size
    assert output.stat().st_mode & 0o777 == 0o644
    mine = result_of("model", "score", unseen, "--model", output)["bits_per_char"]
    assert mine < 1 < result_of("model", "score", unseen)["bits_per_char"]


def test_other_letters_can_be_given_and_are_missed_if_they_are_not(tmp_path):
    text, output = tmp_path / "da.txt", tmp_path / "da.lm"
    text.write_text("Åbn døren\n" * 9, "utf-8")
    assert "(åø)" in lumispell("model", "train", text, "--output", output).stderr
    danish = ["--language", "da", "--letters", "abdenrøå", "--like", text]
    assert lumispell("model", "train", text, "--output", output, *danish).stderr == ""
    assert chance_of(open_model(output), "ø", "åbn d") > 0.8


def test_bad_input_gets_one_line_and_loses_nothing(text, tmp_path):
    before = text.read_bytes()
    train = ["model", "train", text, "--output"]
    assert "one of the texts" in refusal_of(*train, text)
    assert "not a file" in refusal_of(*train, tmp_path)
    assert "cannot write" in refusal_of(*train, text / "mine.lm")
    assert "not a language model" in refusal_of("model", "score", text, "--model", text)
    assert "tatoeba.txt" in refusal_of("model", "rebuild", tmp_path, "--output", tmp_path)
    assert text.read_bytes() == before
    assert list(tmp_path.iterdir()) == [text]


def test_rebuilding_makes_every_model_and_never_reads_the_measuring_text(tmp_path):
    for language in ("en", "de", "es"):
        (tmp_path / language).mkdir()
        for name in ("tatoeba", "commonvoice", "aac-train"):
            (tmp_path / language / f"{name}.txt").write_text("\n".join(sentences(20)))
    (tmp_path / "en/aac-dev.txt").write_text("zzzz\n" * 50)
    result_of("model", "rebuild", tmp_path, "--output", tmp_path / "models")
    assert "ß" in open_model(tmp_path / "models/de.lm").alphabet.letters
    assert "ñ" in open_model(tmp_path / "models/es.lm").alphabet.letters
    assert chance_of(open_model(tmp_path / "models/en.lm"), "z", "zz") < 0.05
    listed = (tmp_path / "models/en.words.txt").read_text().split()
    assert listed and "zzzz" not in listed
