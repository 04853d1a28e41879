"""Everything that ends in speech or a call. Each needs a confirmation on another light."""

from collections.abc import Sequence
from typing import Literal

from lumispell.activities.bedside.composer import Composer
from lumispell.activities.bedside.live_settings import LiveSettings
from lumispell.activities.bedside.menus import CARRY_ON, Dialogue, Menus, action
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialSpec
from lumispell.core.events import CarerQuestion, Confirmed, Event, Say
from lumispell.core.question import Option
from lumispell.core.scene import State

_SHOW_SECONDS = 3.0
"""The lights stay dark this long after speech, so that the person can look at the listener."""
_SECONDS_PER_CHARACTER = 0.07
"""A carer's question is shown alone for about as long as it takes to say."""


class SpeechActions:
    """The parts of the dialogue that speak for the person."""

    def __init__(
        self, menus: Menus, words: Translations, live: LiveSettings, outbox: list[Event]
    ) -> None:
        self.said = ""
        """What was spoken last."""
        self.confirming_call = False
        self._menus = menus
        self._words = words
        self._live = live
        self._outbox = outbox

    def call(self) -> Dialogue[None]:
        self.confirming_call = True
        try:
            if (yield from self._menus.confirm(self._words.call)):
                self.raise_call()
        finally:
            self.confirming_call = False

    def raise_call(self, text: str = "") -> None:
        """For a call that has been confirmed."""
        self._outbox.append(Confirmed(text or self._words.call, "call"))

    def message(self, composer: Composer, other: str = "") -> Dialogue[bool]:
        """Says whether the draft was confirmed."""
        message = composer.text.strip()
        if not message or not (yield from self._menus.confirm(self._words.say, message, other)):
            return False
        composer.finish(self._outbox)
        yield from self._speak(message, "message")
        return True

    def answer(self, name: str, text: str) -> Dialogue[None]:
        """Yes, no, or an answer that a carer offered. It is logged with any open question."""
        asked = self._live.question
        if (yield from self._menus.confirm(self._words.say, text, subject=name)):
            if self._live.question is asked:
                self._live.question = None
            yield from self._speak(text, "answer", asked.text if asked else "")

    def announce(self, question: CarerQuestion) -> Dialogue[None]:
        """Show and say a carer's question in the dark, before its answers are lit."""
        self._outbox.append(Say(question.text, prompt=True))
        seconds = _SHOW_SECONDS + _SECONDS_PER_CHARACTER * len(question.text)
        yield TrialSpec(State.MENU, prompt=question.text, patience=seconds, hides_text=True)

    def reply_to(self, question: CarerQuestion) -> Dialogue[bool]:
        """Offer the answers to a carer's question. Says whether the menu should open next."""
        words = self._words
        answers = _numbered("answer", question.answers) or self.yes_and_no()
        entries = [*answers, action("not-now", words.not_now), action("menu", words.menu)]
        name = yield from self._menus.choose(entries, True, question.text)
        if name is None or name == "menu":
            return True
        if name == "not-now":
            self._live.question = None
        else:
            yield from self.answer(name, _label_of(name, answers))
        return False

    def yes_and_no(self) -> list[Option]:
        return [action("yes", self._words.yes), action("no", self._words.no)]

    def phrase(self) -> Dialogue[None]:
        """Urgent phrases come first, then those with no category, and then the categories."""
        live = self._live
        phrases = sorted(
            _numbered("phrase", live.phrases), key=lambda o: o.label not in live.urgent
        )
        groups = [
            "" if option.label in live.urgent else live.categories.get(option.label, "")
            for option in phrases
        ]
        categories = _numbered("category", [*filter(None, dict.fromkeys(groups))])

        def within(category: str) -> list[Option]:
            return [item for item, group in zip(phrases, groups, strict=True) if group == category]

        chosen = yield from self._one_of([*within(""), *categories], self._words.phrases)
        if chosen in categories:
            chosen = yield from self._one_of(within(chosen.label), chosen.label)
        if chosen is None:
            return
        if chosen.label in live.urgent:
            if (yield from self._menus.confirm(self._words.call, chosen.label)):
                self.raise_call(chosen.label)
        elif (yield from self._menus.confirm(self._words.say, chosen.label)):
            yield from self._speak(chosen.label, "phrase")

    def say_again(self) -> Dialogue[None]:
        recent, words = _numbered("recent", self._live.recent), self._words
        chosen = (
            recent[0] if len(recent) == 1 else (yield from self._one_of(recent, words.say_again))
        )
        if chosen and (yield from self._menus.confirm(words.say_again, chosen.label)):
            yield from self._speak(chosen.label, None)

    def _one_of(self, entries: Sequence[Option], prompt: str) -> Dialogue[Option | None]:
        way_out = action(CARRY_ON, self._words.carry_on)
        name = yield from self._menus.choose([*entries, way_out], False, prompt)
        return next((entry for entry in entries if entry.continuations == (name,)), None)

    def _speak(
        self, text: str, kind: Literal["message", "phrase", "answer"] | None, question: str = ""
    ) -> Dialogue[None]:
        self.said = text
        self._live.note_said(text)
        if kind:
            self._outbox.append(Confirmed(text, kind, question))
        self._outbox.append(Say(text))
        yield TrialSpec(State.MENU, prompt=text, patience=_SHOW_SECONDS)


def _numbered(kind: str, labels: Sequence[str]) -> list[Option]:
    return [action(f"{kind} {number}", label) for number, label in enumerate(labels)]


def _label_of(name: str, entries: Sequence[Option]) -> str:
    return next(entry.label for entry in entries if entry.continuations == (name,))
