"""Whatever has happened, and whatever they want, the person gets there in bounded time."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumispell.core.question import target_for
from lumispell.core.symbols import END
from lumispell.decoding.annotations import ssvep_trials
from lumispell.decoding.playback import play
from lumispell.decoding.registry import fit, open_decoder
from lumispell.lab.simulation.modelled_user import ModelledUser
from lumispell.language.packaged import packaged_model
from lumispell.language.personal import PersonalModel
from lumispell.spelling.adaptive.speller import AdaptiveSpeller
from lumispell.spelling.labels import written_symbols
from lumispell.spelling.user_model import UserModel, plain_answer
from lumispell.storage.recordings import read_recording
from tests.support.spelling import even_user, random_user, write

pytestmark = pytest.mark.slow

MODEL = packaged_model()
TEXTS = st.text(written_symbols(MODEL.alphabet), min_size=1, max_size=5)
SEEDS = st.integers(0, 2**16)
every_count = pytest.mark.parametrize("targets", range(2, 9))


class SoftWriter(ModelledUser):
    """Gives a decoder's evidence: from a near tie to certainty, be the answer right or wrong."""

    def answer(self, question, shown, wanted):
        evidence = super().answer(question, shown, wanted)
        scores = np.array([self._chance.gauss(0, 1) for _ in question.options])
        scores[evidence.answer] = scores.max() + self._chance.choice([0.3, 2, 5, 900])
        return replace(evidence, targets=scores)


class RecordedWriter:
    """Answers with what the real decoder made of a real trial of the wanted target."""

    def __init__(self, answers, seed):
        self._answers, self._chance = answers, Random(seed)
        self.wrong = 0

    def answer(self, question, shown, wanted):
        intended = target_for(question, shown, wanted)
        # One time in twenty the person looks at a target that they do not mean.
        looked = (intended + (self._chance.random() < 0.05)) % len(self._answers)
        evidence = self._chance.choice(self._answers[looked])
        self.wrong += evidence.answer != intended
        return evidence


def trusting(targets, model=MODEL):
    """A speller that has never seen its user slip."""
    return AdaptiveSpeller(model, even_user(targets))


def slipping(targets, seed=0, kind=ModelledUser):
    return kind(even_user(targets, 0.95), seed)


def allowance(text, targets):
    """The rarest symbols cost about 18 bits, and two targets give well under one a question."""
    return (60 if targets == 2 else 30) * (len(text) + 1)


@every_count
@settings(max_examples=10)
@given(
    st.sampled_from(["en", "de", "es"]),
    st.sampled_from([ModelledUser, SoftWriter]),
    SEEDS,
    st.data(),
)
def test_any_string_can_be_written_and_ended_despite_slips(targets, language, kind, seed, data):
    model = packaged_model(language)
    text = data.draw(st.text(written_symbols(model.alphabet), min_size=1, max_size=5))
    speller = trusting(targets, model)
    write(speller, slipping(targets, seed, kind), text + END, allowance(text, targets))
    assert speller.text == text + END


@every_count
@settings(max_examples=4)
@given(TEXTS, TEXTS, SEEDS)
def test_a_mind_can_be_changed_and_changed_back(targets, first, second, seed):
    speller, writer = trusting(targets), slipping(targets, seed, SoftWriter)
    for text in (first, second, first):
        write(speller, writer, f"a {text}.", allowance(first + second, targets))
        assert speller.text.startswith(f"a {text}.")


@every_count
@settings(max_examples=8)
@given(st.text(st.characters() | st.sampled_from("\b\n Aß'é"), max_size=8), SEEDS)
def test_any_draft_can_be_carried_on_and_deleted(targets, draft, seed):
    speller, draft = trusting(targets), draft.rstrip(END)
    speller.restart(draft)
    assert speller.text == draft
    # No slips here: a symbol from outside the alphabet cannot be written again once deleted.
    write(speller, ModelledUser(even_user(targets)), draft + " ok", allowance(" ok", targets))
    write(speller, slipping(targets, seed), "zq", allowance(draft + " okzq", targets))
    assert speller.text.startswith("zq")


@every_count
def test_the_rarest_symbol_can_follow_the_most_predictable_text(targets):
    drilled = PersonalModel(MODEL, ["thank you very much"] * 200)
    start = "thank you very muc"
    rarest = drilled.alphabet.symbols[drilled.predict(start).argmin()]
    assert write(trusting(targets, drilled), slipping(targets), start + rarest, 150)


@pytest.mark.parametrize("targets", [2, 3])
@pytest.mark.parametrize("text", ["00o0", "thank you9", "yes.'"])
def test_an_end_that_comes_up_on_the_way_to_a_rarer_symbol_does_not_come_for_ever(targets, text):
    speller = trusting(targets)
    speller.restart(text[:-1])
    assert write(speller, ModelledUser(even_user(targets)), text, 60)


@pytest.mark.parametrize("targets", [2, 5, 8])
def test_a_message_can_be_written_after_many_senseless_answers(targets):
    speller, chance = trusting(targets), Random(targets)
    for _ in range(200):
        speller.observe(plain_answer(chance.randrange(targets), targets))
    assert write(speller, slipping(targets), "zebra", allowance(speller.text + "zebra", targets))


@every_count
@settings(max_examples=4)
@given(TEXTS, SEEDS)
def test_a_calibration_that_is_far_off_does_not_trap(targets, text, seed):
    believed = random_user(targets, seed)
    believed.seconds[seed % targets] = 60
    speller = AdaptiveSpeller(MODEL, believed)
    write(speller, slipping(targets, seed), text + END, 3 * allowance(text, targets))
    assert speller.text == text + END


@pytest.mark.parametrize("confusion", [np.full((3, 3), 1 / 3), np.eye(3)[[1, 1, 2]]])
def test_a_useless_calibration_does_not_trap_someone_who_answers_well(confusion):
    speller = AdaptiveSpeller(MODEL, UserModel(confusion, np.ones((3, 3))))
    assert write(speller, ModelledUser(even_user(3)), "help", 160)


def test_a_target_that_never_works_is_worked_around():
    user = even_user(4)
    user.confusion[0] = 0, 1 / 3, 1 / 3, 1 / 3
    assert write(AdaptiveSpeller(MODEL, user), ModelledUser(user), "i feel sick", 200)


@pytest.mark.parametrize("subject", ["s01", "s06"])
def test_a_real_decoder_that_is_sometimes_confidently_wrong_does_not_trap(data, subject):
    calibration = fit(read_recording(data / f"ssvep/led3/{subject}-1.edf"))
    recording = read_recording(data / f"ssvep/led3/{subject}-2.edf")
    answers = []
    for hertz in calibration.frequencies:
        trials = [trial for trial in ssvep_trials(recording) if trial.frequency == hertz]
        played = play(open_decoder(calibration), recording, trials, len(calibration.frequencies))
        answers.append([evidence for evidence in played if evidence.answer is not None])
    speller = AdaptiveSpeller(MODEL, UserModel(calibration.confusion, calibration.seconds))
    writer = RecordedWriter(answers, seed=0)
    # Each message replaces the last, as after a change of mind.
    for text in ("call oluwaseun", "call xq7", "i am cold"):
        write(speller, writer, text, allowance(speller.text + text, 2))
        assert speller.text.startswith(text)
    assert writer.wrong >= 5
