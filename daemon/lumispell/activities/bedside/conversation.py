"""The bedside dialogue: spell, open the menu, act, and rest when nobody answers."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lumispell.activities.bedside.composer import Composer, InputPipeline
from lumispell.activities.bedside.menus import Dialogue, Menus, action
from lumispell.activities.bedside.resting import rest
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialResult, TrialSpec
from lumispell.core.events import Confirmed, Event, Say
from lumispell.core.question import Option
from lumispell.core.scene import State

_SHOW_SECONDS = 3.0
_SUREST = 0.99


@dataclass
class LiveSettings:
    """What the carer or the time of day can change while the dialogue goes on."""

    phrases: tuple[str, ...] = ()
    quiet: bool = False


class Conversation:
    """The script of the dialogue, as a generator of questions.

    Looking away is the one answer that always means the same: it opens the menu.

    So help is two selections and a confirmation away, whatever the speller and however few the
    targets, and no question has to spend a target on it.
    """

    def __init__(
        self, means: InputPipeline, composer: Composer, words: Translations, room: LiveSettings
    ) -> None:
        self.outbox: list[Event] = []
        self.menus = Menus(means.asker.targets, words)
        self.attentive = True
        """The last question was answered. If not, the next answer needs more evidence."""
        self._composer = composer
        self._words = words
        self._live = room
        self._strongest = _strongest_first(means)
        self._answering = False
        self._last_said = ""

    def run(self, resting: bool) -> Dialogue[None]:
        if resting:
            yield from self._rest()
        while True:
            wants_menu = yield from (self._answer() if self._answering else self._spell())
            while wants_menu:
                wants_menu = yield from self._menu()

    # Each part below returns whether the menu should open next.

    def _spell(self) -> Dialogue[bool]:
        aloud = ""
        while True:
            question, before = self._composer.question(), self._composer.text
            reply = yield TrialSpec(
                State.SPELLING, question, aloud=aloud, careful=not self.attentive
            )
            if reply is None:
                return True
            if self._composer.observe(reply):
                break
            aloud = self._echo(before) or self._words.light.format(number=reply.choice + 1)
        if not self._composer.text.strip():
            return True
        return not (yield from self._say_message(other=self._words.menu))

    def _echo(self, before: str) -> str:
        """What changed, for someone who cannot see the text."""
        text = self._composer.text
        if not text.startswith(before):
            return self._words.deleted
        added = text[len(before) :]
        if added.endswith(" "):
            return " ".join([*text.split()[-1:], self._words.space])
        return added.upper() if len(added) == 1 else added

    def _answer(self) -> Dialogue[bool]:
        words = self._words
        placed = {0: action("yes", words.yes), self.menus.targets - 1: action("no", words.no)}
        question, aloud = self.menus.question(placed), self.menus.read_out(placed)
        reply = yield TrialSpec(State.MENU, question, words.yes_no, aloud, careful=True)
        if reply is None:
            return True
        percent = int(100 * _confidence(reply, list(placed)))
        answer = words.sure.format(answer=placed[reply.choice].label, percent=percent)
        yield from self._speak(answer, "answer")
        return False

    def _menu(self) -> Dialogue[bool]:
        was_attentive = self.attentive
        name = yield from self.menus.choose(self._entries(), careful=not self.attentive)
        if name is None:
            return was_attentive
        if name == "rest":
            yield from self._rest()
        elif name in ("yes-no", "spell"):
            self._answering = name == "yes-no"
        elif name == "delete-word":
            self._composer.delete_word()
        elif name != "carry-on":
            yield from self._act_once_confirmed(name)
        return not self.attentive

    def _entries(self) -> list[Option]:
        words, written = self._words, bool(self._composer.text.strip())
        entries = [
            ("call", words.call, True),
            ("spell", words.spell, self._answering),
            ("carry-on", words.carry_on, True),
            ("say", words.say, written),
            ("delete-word", words.delete_word, written),
            ("phrases", words.phrases, bool(self._live.phrases)),
            ("yes-no", words.yes_no, not self._answering),
            ("say-again", words.say_again, bool(self._last_said)),
            ("clear", words.clear, bool(self._composer.text)),
            ("rest", words.rest, True),
        ]
        return [action(name, label) for name, label, offered in entries if offered]

    def _act_once_confirmed(self, name: str) -> Dialogue[None]:
        words, confirm = self._words, self.menus.confirm
        if name == "say":
            yield from self._say_message()
        elif name == "phrases":
            yield from self._say_phrase()
        elif name == "call" and (yield from confirm(words.call)):
            self._call()
        elif name == "clear" and (yield from confirm(words.clear)):
            self._composer.rewrite("")
        elif name == "say-again" and (yield from confirm(words.say_again, self._last_said)):
            yield from self._speak(self._last_said, None)

    def _say_message(self, other: str = "") -> Dialogue[bool]:
        """Says whether the message was confirmed."""
        message = self._composer.text.strip()
        if not (yield from self.menus.confirm(self._words.say, message, other)):
            return False
        self._composer.finish(self.outbox)
        yield from self._speak(message, "message")
        return True

    def _say_phrase(self) -> Dialogue[None]:
        phrases = self._live.phrases
        entries = [action(f"phrase {number}", phrase) for number, phrase in enumerate(phrases)]
        entries.append(action("carry-on", self._words.carry_on))
        name = yield from self.menus.choose(entries, careful=False)
        if name is not None and name != "carry-on":
            phrase = phrases[int(name.removeprefix("phrase "))]
            if (yield from self.menus.confirm(self._words.say, phrase)):
                yield from self._speak(phrase, "phrase")

    def _speak(
        self, text: str, kind: Literal["message", "phrase", "answer"] | None
    ) -> Dialogue[None]:
        self._last_said = text
        if kind:
            self.outbox.append(Confirmed(text, kind))
        self.outbox.append(Say(text))
        yield TrialSpec(State.MENU, prompt=text, patience=_SHOW_SECONDS)

    def _call(self) -> None:
        self.outbox.append(Confirmed(self._words.call, "call"))

    def _rest(self) -> Dialogue[None]:
        self._answering = False
        if (yield from rest(self.menus, self._words, self._strongest, lambda: self._live.quiet)):
            self._call()


def _confidence(reply: TrialResult, positions: list[int]) -> float:
    """The posterior of the choice against the other answer and against no answer at all."""
    evidence = reply.evidence
    rivals = np.logaddexp.reduce([*evidence.targets[positions], evidence.none])
    return min(_SUREST, float(np.exp(evidence.targets[reply.choice] - rivals)))


def _strongest_first(means: InputPipeline) -> list[int]:
    if not means.order:
        return list(range(means.asker.targets))
    right_per_second = np.diag(means.user.confusion) / np.diag(means.user.seconds)
    return [int(position) for position in np.argsort(-right_per_second, kind="stable")]
