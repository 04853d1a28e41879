from collections import Counter, defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.symbols import END
from lumispell.language.alphabet import alphabet_for
from lumispell.language.scoring import bits_per_char
from lumispell.language.training import TrainingSettings, train
from lumispell.language.training.line_selection import most_alike_first
from tests.support.sentences import ENGLISH, chance_of, sentences

LINES = st.lists(st.text("abc ", min_size=1, max_size=12), min_size=1, max_size=12)
OTHER = ["the committee met on monday", "prices rose in the spring", "the river runs north"]


def textbook_ppm(lines, order, discount, concentration, message):
    """Counts one symbol at a time, stopping at the first context that has seen it before."""

    def contexts(start):
        longest = (END + start)[-order:]
        return [longest[cut:] for cut in range(len(longest) + 1)]

    counts = defaultdict(Counter)
    for line in lines:
        for done, symbol in enumerate(line + END):
            for context in contexts(line[:done]):
                counts[context][symbol] += 1
                if counts[context][symbol] > 1:
                    break
    prediction = np.full(len(ENGLISH.learnt), 1 / len(ENGLISH.learnt))
    for context in reversed(contexts(message)):
        seen = np.array([counts[context][symbol] for symbol in ENGLISH.learnt])
        escape = concentration + discount * np.count_nonzero(seen)
        prediction = np.maximum(seen - discount, 0) + escape * prediction
        prediction /= concentration + seen.sum()
    return prediction


@given(LINES, st.integers(1, 6), st.text("abcd", max_size=8))
def test_a_fixed_discount_gives_textbook_ppm(lines, order, message):
    model = train(lines, ENGLISH, TrainingSettings(order, discount=0.77, concentration=0.49))
    expected = textbook_ppm(lines, order, 0.77, 0.49, message)[:27]
    found = model.predict(message)[:27]
    assert found / found.sum() == pytest.approx(expected / expected.sum(), rel=0.1, abs=1e-4)


@given(LINES, st.lists(st.text("abc", min_size=1), max_size=5))
@pytest.mark.slow
def test_any_scrap_of_text_makes_a_model(lines, examples):
    assert train(lines, ENGLISH, examples=examples).predict("ab").sum() == pytest.approx(1)


def test_the_end_of_a_message_is_learnt():
    model = train(sentences(300), ENGLISH)
    assert chance_of(model, END, "move my cup later") > 0.7
    assert chance_of(model, END, "move my") < 0.01


def test_pruning_meets_the_size_and_keeps_what_matters():
    lines, unseen = sentences(400), sentences(50, seed=1)
    whole = train(lines, ENGLISH)
    size = len(whole.data) // 5
    pruned = train(lines, ENGLISH, TrainingSettings(most_bytes=size))
    assert 0.9 * size < len(pruned.data) <= size
    assert bits_per_char(pruned, unseen) < bits_per_char(whole, unseen) + 0.05


def test_examples_count_for_more_than_their_size():
    general, examples, unseen = OTHER * 300, sentences(60), sentences(50, seed=1)
    leaning, pooled = train(general, ENGLISH, examples=examples), train(general + examples, ENGLISH)
    assert bits_per_char(leaning, unseen) < bits_per_char(pooled, unseen) - 0.1


def test_lines_like_the_examples_are_ranked_first():
    alike = sentences(3, seed=1)
    assert set(most_alike_first(OTHER + alike, sentences(60))[:3]) == set(alike)


def test_training_twice_gives_the_same_file():
    assert train(sentences(80), ENGLISH).data == train(sentences(80), ENGLISH).data


def test_the_alphabet_belongs_to_the_model():
    russian = alphabet_for("ru", "абвгдеёжзийклмнопрстуфхцчшщъыьэюя")
    model = train(["дайте воды", "спасибо"] * 5, russian)
    assert model.alphabet == russian
    assert chance_of(model, "ы", "дайте вод") > 0.8
