import pickle
from random import Random

import numpy as np
import pytest

from lumispell.core.question import Meaning
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE, END
from lumispell.lab.simulation.modelled_user import ModelledUser
from lumispell.language.packaged import packaged_model
from lumispell.language.personal import PersonalModel
from lumispell.spelling.adaptive import belief
from lumispell.spelling.adaptive.speller import AdaptiveSpeller
from lumispell.spelling.labels import glyphs
from lumispell.spelling.user_model import plain_answer
from tests.support.spelling import even_user, write

MODEL = packaged_model()


def trusting(targets, model=MODEL):
    """A speller that has never seen its user slip."""
    return AdaptiveSpeller(model, even_user(targets))


def slipping(targets):
    return ModelledUser(even_user(targets, 0.95))


def words_offered(exchanges):
    labels = {option.label for each in exchanges for option in each.question.options}
    return {label[:-1] for label in labels if label[:-1].isalpha() and label[-1] == "␣"}


def test_memory_stays_bounded(monkeypatch):
    monkeypatch.setattr(belief, "MOST_NODES", 16)
    speller, chance, sizes = trusting(5), Random(0), []
    for _ in range(400):
        speller.observe(plain_answer(chance.randrange(5), 5))
        kept = speller._belief
        sizes.append(len(pickle.dumps((kept._nodes, kept._blame))))
        assert np.isfinite(kept.masses).all()
    assert max(sizes[200:]) < 1.2 * max(sizes[:200])
    assert write(speller, slipping(5), "zebra", 40 * len(speller.text + "zebra"))


@pytest.mark.parametrize("text", ["", "thank you", "thank you ", "i want the ", "xq"])
def test_end_is_never_far(text):
    speller = trusting(5)
    speller.restart(text)
    assert len(write(speller, ModelledUser(even_user(5)), text + END, 40)) <= 6


@pytest.mark.parametrize("targets", [2, 5])
def test_a_message_that_was_ended_can_be_carried_on_or_ended_again(targets):
    speller, writer = trusting(targets), ModelledUser(even_user(targets))

    def questions_after_ending(wanted):
        speller.restart("i am cold ")
        write(speller, writer, "i am cold " + END, 40)
        speller.restart("i am cold ")
        assert speller.text == "i am cold "
        return len(write(speller, writer, wanted, 80))

    for wanted in ("i am cold and wet", "i am cold " + END):
        speller.restart()
        speller.restart("i am cold ")
        afresh = len(write(speller, writer, wanted, 80))
        assert questions_after_ending(wanted) <= afresh + 3


def test_one_overconfident_answer_is_soon_undone():
    speller = trusting(5)
    usual = len(write(speller, ModelledUser(even_user(5)), "water", 40))
    speller.restart()
    speller.observe(Evidence(np.array([900.0, 0, 0, 0, 0]), 0.0, answer=0))
    assert len(write(speller, ModelledUser(even_user(5)), "water", 40)) <= usual + 3


def test_lists_are_clear():
    text = "i think a doctor is in the room and i want a drink"
    exchanges = write(trusting(5), slipping(5), text, 200)
    assert len(words_offered(exchanges)) > 10
    for exchange in exchanges:
        options = exchange.question.options
        labels = [option.label for option in options]
        assert all(DELETE not in option.continuations for option in options[1:])
        assert all(option.meaning is not Meaning.OTHER for option in options[:-1])
        assert not any(label.rstrip("…") + "␣" in labels for label in labels)
        for option in options:
            if len(rest := "".join(option.continuations[:1])) > 1:
                assert option.label == glyphs((exchange.shown + rest).split()[-1] + " ")
                assert glyphs(rest[0]) not in labels


class Prudish:
    """The packaged model, with one harmless word barred."""

    alphabet, predict = MODEL.alphabet, MODEL.predict

    def may_complete(self, word):
        return word != "the"


def test_a_barred_word_is_never_offered_but_can_be_written():
    text, writer = "where is the cat and what is the time", ModelledUser(even_user(5))
    assert "THE" in words_offered(write(trusting(5), writer, text, 100))
    assert "THE" not in words_offered(write(trusting(5, Prudish()), writer, text, 100))


def test_a_learnt_name_saves_questions():
    text, writer = "call oluwaseun", ModelledUser(even_user(5))
    learnt = write(trusting(5, PersonalModel(MODEL, ["oluwaseun"] * 3)), writer, text, 100)
    assert len(learnt) < 0.7 * len(write(trusting(5), writer, text, 100))
