"""A modelled user who reads each question, means the right target, and sometimes misses."""

from collections.abc import Callable, Sequence
from random import Random

from lumispell.core.question import Question, target_for
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END
from lumispell.lab.scoring import SpellingScore, is_abandoned, is_written, wanted_text
from lumispell.spelling.speller import Speller
from lumispell.spelling.user_model import UserModel, plain_answer


class ModelledUser:
    """Answers questions with the errors and times of a user model, and with no EEG."""

    def __init__(self, user: UserModel, seed: int = 0) -> None:
        self._user = user
        self._chance = Random(seed)

    def answer(self, question: Question, shown: str, wanted: str) -> Evidence:
        intended = target_for(question, shown, wanted)
        if intended is None:
            raise LookupError("the question has no option for what the writer wants")
        observed = self._observed(question, intended)
        seconds = float(self._user.seconds[intended, observed])
        return plain_answer(observed, self._user.targets, seconds)

    def write(self, speller: Speller, line: str, score: SpellingScore) -> None:
        """Write `line` as a fresh message, and add what it took to the score."""
        speller.restart()
        queries, seconds = 0, 0.0
        while not is_written(line, speller.text) and not is_abandoned(line, queries):
            evidence = self.answer(speller.question(), speller.text, wanted_text(line))
            speller.observe(evidence)
            queries += 1
            seconds += evidence.seconds
            if speller.text.endswith(END):
                # As at the bedside, when the writer leaves a menu that opened too soon.
                speller.restart(speller.text[:-1])
        score.add(line, is_written(line, speller.text), queries, seconds)

    def _observed(self, question: Question, intended: int) -> int:
        """A dark target is never the answer, so its share of the errors goes to the lit ones."""
        shares = self._user.confusion[intended].tolist()
        if self._chance.random() < shares[intended]:
            return intended
        others = [t for t, option in enumerate(question.options) if option.label and t != intended]
        return self._chance.choices(others, [shares[target] + 1e-9 for target in others])[0]


def simulate(
    speller: Speller,
    user: UserModel,
    lines: Sequence[str],
    runs: int = 1,
    seed: int = 0,
    progress: Callable[[float], None] = lambda share: None,
) -> SpellingScore:
    writer, score = ModelledUser(user, seed), SpellingScore()
    for _ in range(runs):
        for line in lines:
            writer.write(speller, line, score)
            progress(score.lines / (runs * len(lines)))
    return score
