"""The message being written, and what a confirmed one teaches."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from lumispell.activities.asking.asker import Asker
from lumispell.activities.trial_runner import TrialResult
from lumispell.core.events import Event, Mark
from lumispell.core.question import Question, target_for
from lumispell.core.symbols import END
from lumispell.spelling.pace import Pace
from lumispell.spelling.speller import Speller
from lumispell.spelling.user_model import AnsweredQuestion, UserModel

_REMEMBERED_EXCHANGES = 500
"""Questions: more than a long message takes, and a bound on memory."""


@dataclass(frozen=True)
class InputPipeline:
    """One person's way in, ready for use."""

    asker: Asker
    speller_for: Callable[[UserModel], Speller]
    user: UserModel
    """By position."""
    order: tuple[int, ...] = ()
    """The decoder's target for each position, where every question has the same targets.

    Only then can the user model follow confirmed messages.
    """
    trial_labels: tuple[str, ...] = ()
    """The annotation for attending to each position, where a question is one trial."""


@dataclass(frozen=True)
class MessageLearnt(Event):
    """A confirmed message, and the user model that followed it, in the decoder's order."""

    message: str
    user: UserModel | None


class Composer:
    """Holds the draft and its speller, and learns from each confirmed message."""

    def __init__(
        self,
        means: InputPipeline,
        learn_text: Callable[[str], None] | None = None,
        pace: Pace | None = None,
    ) -> None:
        """With no `learn_text`, nothing is learnt."""
        self._pipeline = means
        self._learn_text = learn_text
        self._pace = pace
        self._user = means.user
        self._speller = means.speller_for(means.user)
        self._history: deque[tuple[AnsweredQuestion, float]] = deque(maxlen=_REMEMBERED_EXCHANGES)

    @property
    def text(self) -> str:
        return self._speller.text.partition(END)[0]

    def question(self) -> Question:
        if self._pace:
            self._pace.inform(self._speller)
        return self._speller.question()

    def observe(self, reply: TrialResult) -> bool:
        """Take a reply, and say whether it ended the message."""
        self._history.append(
            (AnsweredQuestion(self.question(), self.text, reply.evidence), reply.start)
        )
        self._speller.observe(reply.evidence)
        ended = END in self._speller.text
        if ended:
            self._speller.restart(self.text)
        return ended

    def rewrite(self, text: str) -> None:
        # The earlier answers were for another message, so they would teach the wrong thing.
        self._history.clear()
        self._speller.restart(text)

    def delete_word(self) -> None:
        kept = self.text.rstrip()
        self.rewrite(kept[: kept.rfind(" ") + 1])

    def finish(self, events: list[Event]) -> None:
        """Learn from the text, which has been confirmed, and begin a new message."""
        written = self.text + END
        for exchange, start in self._history if self._pipeline.trial_labels else ():
            wanted = target_for(exchange.question, exchange.shown, written)
            if wanted is not None:
                label = self._pipeline.trial_labels[wanted]
                events.append(Mark(start, exchange.evidence.seconds, label))
        if self._learn_text:
            self._learn_text(self.text.strip())
            events.append(MessageLearnt(self.text.strip(), self._follow(written)))
            self._speller = self._pipeline.speller_for(self._user)
        self.rewrite("")

    def _follow(self, written: str) -> UserModel | None:
        order = self._pipeline.order
        if not order:
            return None
        self._user = self._user.following([exchange for exchange, _ in self._history], written)
        return self._user.reordered([order.index(target) for target in range(len(order))])
