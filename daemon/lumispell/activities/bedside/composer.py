"""The message being written, and what a confirmed one teaches."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

from lumispell.activities.asking.asker import Asker
from lumispell.activities.trial_runner import TrialResult
from lumispell.core.events import Event, Mark
from lumispell.core.question import Question, target_for
from lumispell.core.symbols import END
from lumispell.spelling.pace import Pace
from lumispell.spelling.speller import Speller, chose_menu, guessed_length
from lumispell.spelling.user_model import AnsweredQuestion, UserModel

_REMEMBERED_EXCHANGES = 500
"""Questions: more than a long message takes, and a bound on memory."""
_DOUBTFUL_SLOWNESS = 2.5
"""An answer that takes this many times the usual is doubtful. A false one comes at any moment of
the wait, and so mostly late, while a meant one seldom does."""
_MOST_DOUBTFUL = 3
"""Answers in a row. Someone who gives more is slow today, and not absent."""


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
    """Holds the draft and its speller, takes back what was not meant, and learns from the rest."""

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
        self.undone: str | None = None
        """The text that "Undo" would bring back."""
        self.marked = ""
        """The text as it was before the gaze came to its present target."""
        self._after_mark: str | None = None
        self._held = False
        self._before_doubts: list[str] = []

    @property
    def text(self) -> str:
        return self.marked if self._held else self._speller.text.partition(END)[0]

    @property
    def pipeline(self) -> InputPipeline:
        """The way in, with the user model as it now stands."""
        return replace(self._pipeline, user=self._user)

    @property
    def guessed(self) -> int:
        """How many characters at the end of the text are only the language model's guess."""
        return 0 if self._held else min(guessed_length(self._speller), len(self.text))

    @property
    def chose_menu(self) -> bool:
        """Whether the last answer took the speller's own key for the menu."""
        return chose_menu(self._speller)

    def question(self) -> Question:
        if self._pace:
            self._pace.inform(self._speller)
        return self._speller.question()

    def observe(self, reply: TrialResult, after_silence: bool = False) -> bool:
        """Take a reply, and say whether it ended the message.

        One that comes out of silence is doubtful until another follows it.
        """
        before = self.text
        self._history.append(
            (AnsweredQuestion(self.question(), before, reply.evidence), reply.start)
        )
        if not (after_silence or self._is_slow(reply)):
            self._before_doubts.clear()
        elif len(self._before_doubts) <= _MOST_DOUBTFUL:
            self._before_doubts.append(before)
        self._speller.observe(reply.evidence)
        ended = END in self._speller.text
        if ended:
            self._speller.restart(self.text)
        if self._after_mark is None and self.text != self.marked:
            self._after_mark = self.text
        return ended

    def rewrite(self, text: str) -> None:
        """Start from this text, with no memory of how it came about."""
        # The earlier answers were for another message, so they would teach the wrong thing.
        self._history.clear()
        self._before_doubts.clear()
        self._held = False
        self._speller.restart(text)

    def edit(self, text: str) -> None:
        """Replace the text in a way that can be undone."""
        self.undone = self.text
        self.rewrite(text)

    def delete_word(self) -> None:
        kept = self.text.rstrip()
        self.edit(kept[: kept.rfind(" ") + 1])

    def mark(self) -> None:
        """Remember the text, in case the answers from here on were not meant."""
        self.marked, self._after_mark = self.text, None

    def hold(self) -> None:
        """Show the marked text, but keep the answers since, until they are judged."""
        self._held = True

    def release(self) -> None:
        """The answers since the mark were meant."""
        self._held = False

    def take_back(self) -> None:
        """Return to the marked text.

        The first answer after a mark may have been meant, with the gaze staying on afterwards. So
        "Undo" then offers the first change again.
        """
        self._held = False
        if self.text != self.marked:
            self.undone = self.text if self._after_mark is None else self._after_mark
        self.rewrite(self.marked)

    def withdraw_doubtful(self) -> None:
        """Silence has followed, so take back what rests on a few doubtful answers alone."""
        doubts = self._before_doubts
        if 0 < len(doubts) <= _MOST_DOUBTFUL and doubts[0] != self.text:
            self.edit(doubts[0])
        doubts.clear()

    def finish(self, events: list[Event]) -> None:
        """Learn from the text, which has been confirmed, and begin a new message."""
        written = self.text + END
        for exchange, start in self._history:
            evidence, labels = exchange.evidence, self._pipeline.trial_labels
            wanted = target_for(exchange.question, exchange.shown, written)
            if wanted is None:
                continue
            if evidence.trial_for and (trial := evidence.trial_for(wanted)):
                events.append(Mark(trial.onset, trial.duration, trial.text))
            elif labels:
                events.append(Mark(start, evidence.seconds, labels[wanted]))
        if self._learn_text:
            self._learn_text(self.text.strip())
            events.append(MessageLearnt(self.text.strip(), self._follow(written)))
            self._speller = self._pipeline.speller_for(self._user)
        self.rewrite("")
        self.undone = None
        self.mark()

    def _is_slow(self, reply: TrialResult) -> bool:
        # Only where every question has the same targets is there a usual time to compare with.
        if not self._pipeline.order:
            return False
        usual = self._user.seconds[reply.choice, reply.choice]
        return bool(reply.evidence.seconds > _DOUBTFUL_SLOWNESS * usual)

    def _follow(self, written: str) -> UserModel | None:
        order = self._pipeline.order
        if not order:
            return None
        self._user = self._user.following([exchange for exchange, _ in self._history], written)
        return self._user.reordered([order.index(target) for target in range(len(order))])
