import pickle
from dataclasses import replace
from itertools import pairwise
from operator import ne
from random import Random

import numpy as np
import pytest

from lumispell.core.key_row import is_word
from lumispell.core.question import Option, target_for
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END, MENU
from lumispell.lab.simulation.modelled_user import ModelledUser
from lumispell.language.folders import FOLDER
from lumispell.language.packaged import packaged_model
from lumispell.language.personal import PersonalModel
from lumispell.spelling.adaptive import belief
from lumispell.spelling.adaptive.speller import AdaptiveSpeller
from lumispell.spelling.adaptive.tuning import TUNED
from lumispell.spelling.user_model import plain_answer
from tests.support.spelling import even_user, write

MODEL = packaged_model()


def trusting(targets, model=MODEL):
    """A speller that has never seen its user slip."""
    return AdaptiveSpeller(model, even_user(targets))


def slipping(targets):
    return ModelledUser(even_user(targets, 0.95))


def words_offered(exchanges):
    options = (option for each in exchanges for option in each.question.options)
    return {option.label for option in options if is_word(option)}


@pytest.mark.slow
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


@pytest.mark.parametrize("targets", range(2, 9))
def test_every_question_has_the_same_row_and_the_same_homes(targets):
    text = "i think a doctor is in room 4 and i want a drink"
    exchanges = write(trusting(targets), slipping(targets), text, 600)
    assert len(words_offered(exchanges)) > (3 if targets > 2 else -1)
    assert len({exchange.question.row for exchange in exchanges}) == 1
    for exchange in exchanges:
        options = exchange.question.options
        symbols = "".join(key.symbols for key in exchange.question.row)
        runs = ["".join(option.continuations) for option in options if not is_word(option)]
        assert "".join(runs) == symbols[0 if exchange.shown else 1 :]
        assert all(runs) and MENU in options[-1].continuations and not is_word(options[0])
        words = [at for at, option in enumerate(options) if is_word(option)]
        assert words == list(range(targets - 1 - len(words), targets - 1))
        for word in (options[at] for at in words):
            assert word.label == (exchange.shown + word.continuations[0]).split()[-1]
            assert word.label not in runs


def choose(speller, wanted):
    question = speller.question()
    target = target_for(question, speller.text, wanted)
    speller.observe(plain_answer(target, len(question.options)))


@pytest.mark.parametrize(("targets", "most"), [(2, 6), (3, 3), (4, 3), (5, 2), (8, 2)])
def test_the_menu_is_always_a_few_answers_away_and_leaves_everything_as_it_was(targets, most):
    speller, wanted = trusting(targets), "thank you for the tea" + END
    while not speller.text.startswith(wanted.strip()):
        if not speller._towards_menu:
            before = speller.text, speller.guessed, speller.question().options
            for _ in range(most):
                if not speller.menu_chosen:
                    choose(speller, MENU)
            assert speller.menu_chosen
            assert (speller.text, speller.guessed, speller.question().options) == before
        choose(speller, wanted)


@pytest.mark.parametrize("targets", [3, 5])
def test_the_end_never_comes_up_on_the_way_to_a_digit(targets):
    speller = trusting(targets)
    for _ in range(60):
        choose(speller, "thank you 42 times")
        assert END not in speller.text
        if speller.text.startswith("thank you 42"):
            return
    pytest.fail(speller.text)


def test_a_guess_is_marked_until_an_answer_bears_it_out():
    speller, wanted, guesses = trusting(5), "could you open the zebra enclosure please", 0
    while not speller.text.startswith(wanted):
        before, option = speller.text, speller.question().options
        option = option[target_for(speller.question(), before, wanted + END)]
        choose(speller, wanted + END)
        chosen = speller.text[: len(speller.text) - speller.guessed]
        assert (wanted + " ").startswith(chosen)
        assert len(chosen) <= len(before) + len(option.continuations[0])
        assert not is_word(option) or chosen.split()[-1] == option.label
        guesses += speller.guessed > 0
    assert guesses > 3


def test_only_real_words_and_the_persons_own_are_offered():
    model = PersonalModel(MODEL, ["siobhan", "call siobhan"] * 2)
    text = "ask siobhan and siobhans friend about xylqua or theatrr"
    offered = words_offered(write(trusting(5, model), slipping(5), text, 400))
    listed = set((FOLDER / "en/words.txt").read_text().split())
    assert offered - listed == {"siobhan"}


def test_someone_who_overlooks_the_words_is_not_held_up_for_long():
    def questions(tuning):
        speller, wanted = AdaptiveSpeller(MODEL, even_user(5), tuning), "i would like some water"
        for count in range(200):
            if speller.text.startswith(wanted):
                return count
            question = speller.question()
            letters = tuple(Option("") if is_word(each) else each for each in question.options)
            target = target_for(replace(question, options=letters), speller.text, wanted + " ")
            speller.observe(plain_answer(target, 5))
        pytest.fail(speller.text)

    assert questions(TUNED) < questions(replace(TUNED, overlooked=0))


def test_the_cost_of_reading_keeps_labels_where_they_were():
    def changes(label_seconds):
        speller = trusting(3)
        speller.label_seconds = label_seconds
        asked = write(speller, ModelledUser(even_user(3)), "my glasses are by the window", 200)
        pairs = pairwise(exchange.question.options for exchange in asked)
        return np.mean([sum(map(ne, earlier, later)) for earlier, later in pairs])

    assert changes(0.8) < changes(0) - 0.2


class Prudish:
    """The packaged model, with one harmless word barred."""

    alphabet, predict = MODEL.alphabet, MODEL.predict

    def may_complete(self, word):
        return word != "the"


def test_a_barred_word_is_never_offered_but_can_be_written():
    text, writer = "where is the cat and what is the time", ModelledUser(even_user(5))
    assert "the" in words_offered(write(trusting(5), writer, text, 100))
    assert "the" not in words_offered(write(trusting(5, Prudish()), writer, text, 100))


def test_a_learnt_name_saves_questions():
    text, writer = "call oluwaseun", ModelledUser(even_user(5))
    learnt = write(trusting(5, PersonalModel(MODEL, ["oluwaseun"] * 3)), writer, text, 100)
    assert len(learnt) < 0.7 * len(write(trusting(5), writer, text, 100))
