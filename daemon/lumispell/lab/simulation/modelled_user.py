"""A modelled user who reads each question, means the right target, and sometimes misses."""

from collections.abc import Callable, Sequence
from random import Random

from lumispell.core.question import Question, target_for
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END
from lumispell.lab.scoring import SpellingScore, is_abandoned, is_written, wanted_text
from lumispell.lab.users.reading import GazePath, Reader
from lumispell.spelling.pace import Pace
from lumispell.spelling.reading_model import Timing, new_labels
from lumispell.spelling.speller import Speller
from lumispell.spelling.user_model import UserModel, plain_answer

_SPREAD = 0.4
"""Of the logarithm of the time in which a glance draws an answer. A judgement."""


class ModelledUser:
    """Answers questions with the errors and times of a user model, and with no EEG."""

    def __init__(self, user: UserModel, seed: int = 0, reading: float = 0.0) -> None:
        """`reading` is their seconds for each new label. With none there is no pause."""
        self.pace = Pace(user.seconds.diagonal().tolist())
        self._user = user
        self._reader = Reader(reading, seed)
        self._previous: Question | None = None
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
            if self._reader.seconds:
                self.pace.inform(speller)
            question, shown = speller.question(), speller.text
            answer = self._answer_as_reader if self._reader.seconds else self.answer
            evidence = answer(question, shown, wanted_text(line))
            score.selections += 1
            score.wrong_selections += evidence.answer != target_for(
                question, shown, wanted_text(line)
            )
            speller.observe(evidence)
            queries += 1
            seconds += evidence.seconds
            if speller.text.endswith(END):
                # As at the bedside, when the writer leaves a menu that opened too soon.
                speller.restart(speller.text[:-1])
        score.add(line, is_written(line, speller.text), queries, seconds)

    def _answer_as_reader(self, question: Question, shown: str, wanted: str) -> Evidence:
        """The answer as the bedside dialogue would pace it. Its time includes the pause."""
        new, self._previous = new_labels(question, self._previous), question
        path, pause = self._reader.read(question), self.pace.pause(len(new))

        def listen(start: float) -> Timing:
            choice, seconds = self._first_answer(path, start, self.answer(question, shown, wanted))
            return Timing(question, new, start, seconds, choice)

        timing = listen(pause)
        while not self.pace.accepts(timing, shown):
            timing = listen(timing.pause + timing.seconds)
        seconds = self.pace.feedback_seconds + timing.pause + timing.seconds
        return plain_answer(timing.choice, self._user.targets, seconds)

    def _first_answer(self, path: GazePath, lit: float, meant: Evidence) -> tuple[int, float]:
        """The choice, and the seconds that it takes from the moment `lit`.

        A glance at a lit label is an answer if it lasts as long as an answer on that target takes.
        """
        for glance in path.glances:
            usual = self._user.seconds[glance.target, glance.target]
            chosen_at = max(glance.start, lit) + usual * self._chance.lognormvariate(0, _SPREAD)
            if chosen_at <= glance.end:
                return glance.target, float(chosen_at - lit)
        return meant.answer or 0, max(0.0, path.arrival - lit) + meant.seconds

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
    reading: float = 0.0,
) -> SpellingScore:
    writer, score = ModelledUser(user, seed, reading), SpellingScore()
    for _ in range(runs):
        for line in lines:
            writer.write(speller, line, score)
            progress(score.lines / (runs * len(lines)))
    return score
