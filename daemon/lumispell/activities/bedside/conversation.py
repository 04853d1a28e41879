"""The bedside dialogue: spell, open the menu, act, and rest when nobody answers."""

from collections.abc import Callable

import numpy as np

from lumispell.activities.bedside.composer import Composer, InputPipeline
from lumispell.activities.bedside.gaze import GazeMonitor, last_lit
from lumispell.activities.bedside.live_settings import LiveSettings
from lumispell.activities.bedside.menus import CARRY_ON, MORE, Dialogue, Menus, action
from lumispell.activities.bedside.own_settings import PhraseSaved, adjust
from lumispell.activities.bedside.resting import rest
from lumispell.activities.bedside.speaking import SpeechActions
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialResult, TrialSpec
from lumispell.core.events import CarerQuestion, Event
from lumispell.core.question import Arrangement, Meaning, Option, Question
from lumispell.core.scene import State
from lumispell.core.symbols import MENU

_KEYS = ("call", "yes", "no", "menu")
"""The actions that a speller may give a permanent key."""


class Conversation:
    """The script of the dialogue, as a generator of questions.

    Two answers always mean the same, and both open the menu: looking away, and staying on the
    last light. So no question has to spend a whole target on help.
    """

    def __init__(
        self,
        means: InputPipeline,
        composer: Composer,
        words: Translations,
        room: LiveSettings,
    ) -> None:
        self.outbox: list[Event] = []
        self._strongest = _strongest_first(means)
        self.menus = Menus(means.asker.targets, words, self._strongest)
        self.speech = SpeechActions(self.menus, words, room, self.outbox)
        self.attentive = True
        """The last question was answered. If not, the next answer needs more evidence."""
        self.answering = False
        """Yes / no mode is on, in place of spelling."""
        self.gaze_resting = False
        """The gaze stayed on one light, and has chosen no other since."""
        self.announced: CarerQuestion | None = None
        """The carer's question that was last read out."""
        self.asking_for_carer = False
        self._composer = composer
        self._words = words
        self._live = room
        self._gaze = GazeMonitor()
        self._keeps_mark = False
        """The answers since the mark are in doubt, so the mark must not move."""

    def run(self, resting: bool, first: str = "") -> Dialogue[None]:
        """The script, with every answer watched for a stare. `first` is an entry to act on."""
        self._gaze.reset()
        if self._keeps_mark:
            self._composer.take_back()
        self.menus.stared_at = None
        self._keeps_mark = self.asking_for_carer = False
        script = self._script("rest" if resting else first)
        ask = next(script)
        while True:
            reply = yield ask
            self._watch(ask, reply)
            if self._gaze.staring and not (yield from self._is_following()):
                script, reply = self._script("menu"), None
            ask = script.send(reply)

    def _watch(self, ask: TrialSpec, reply: TrialResult | None) -> None:
        if ask.question is None:
            return
        if reply is None or ask.state is State.RESTING:
            # Waking has a test of its own, which no stare can pass.
            self._gaze.reset()
            return
        self.menus.stared_at, self.gaze_resting = None, False
        chosen = ask.question.options[reply.choice].continuations
        # The way to the menu, and through its pages, is a run on one light by design.
        counts = MENU not in chosen and (self.menus.went_round or chosen != (MORE,))
        if self._gaze.observe(ask.question, reply.choice, counts) and not self._keeps_mark:
            self._composer.mark()

    def _is_following(self) -> Dialogue[bool]:
        """Hold the text, and ask on the other lights whether the run of answers was meant."""
        menus, words, composer = self.menus, self._words, self._composer
        written = composer.text
        menus.stared_at = self._gaze.position
        self._gaze.reset()
        composer.hold()
        was_keeping, self._keeps_mark = self._keeps_mark, True
        entries, prompt = [action(CARRY_ON, words.carry_on)], words.still_there
        if composer.text != written:
            entries = [action(CARRY_ON, words.keep_it), action("undo", words.take_it_back)]
            prompt = words.did_you_mean.format(text=written.strip())
        name = yield from menus.choose(entries, True, prompt)
        if name is None:
            self.gaze_resting = True
        else:
            menus.stared_at = None
        if name != CARRY_ON:
            composer.take_back()
            self._keeps_mark = False
            return False
        composer.release()
        self._keeps_mark = was_keeping
        return True

    def _script(self, first: str) -> Dialogue[None]:
        wants_menu = first == "menu" or (yield from self._act(first))
        while True:
            while wants_menu:
                wants_menu = yield from self._menu()
            if self._live.question is not None:
                wants_menu = yield from self._answer_carer(self._live.question)
            else:
                wants_menu = yield from (self._yes_or_no() if self.answering else self._spell())

    # Each part below returns whether the menu should open next.

    def _spell(self) -> Dialogue[bool]:
        aloud, composer = "", self._composer
        while True:
            question, before = composer.question(), composer.text
            careful, menu_target = not self.attentive, self._menu_target(question)
            reply = yield TrialSpec(
                State.SPELLING,
                question,
                aloud=aloud,
                careful=careful,
                menu_target=menu_target,
                droppable=True,
            )
            if reply is None:
                composer.withdraw_doubtful()
                return True
            chosen = question.options[reply.choice]
            name = next(iter(chosen.continuations), "")
            if chosen.meaning is Meaning.ACTION and name in _KEYS:
                return name == "menu" or (yield from self._act(name))
            if composer.observe(reply, after_silence=careful):
                break
            if composer.chose_menu:
                # The speller has put its text back, so there is nothing more to take back.
                composer.mark()
                return True
            if self._gaze.asks_for_menu(menu_target):
                return (yield from self._held_menu())
            aloud = self._echo(before) or self._words.light.format(number=reply.choice + 1)
        return not (yield from self.speech.message(composer, other=self._words.menu))

    def _menu_target(self, question: Question) -> int | None:
        """The light to hold for the menu, where the speller has no key of its own for it."""
        has_key = any(
            MENU in option.continuations or option.continuations == ("menu",)
            for option in question.options
        )
        return (
            None if has_key or question.arrangement is not Arrangement.LINE else last_lit(question)
        )

    def _echo(self, before: str) -> str:
        """What changed, for someone who cannot see the text."""
        text = self._composer.text
        if not text.startswith(before):
            return self._words.deleted
        added = text[len(before) :]
        if added.endswith(" "):
            return " ".join([*text.split()[-1:], self._words.space])
        return added.upper() if len(added) == 1 else added

    def _yes_or_no(self) -> Dialogue[bool]:
        last = self.menus.targets - 1
        placed = {last // 2: action("menu", self._words.menu)}
        placed |= dict(zip((0, last), self.speech.yes_and_no(), strict=True))
        name = yield from self.menus.pick(placed, self._words.yes_no, careful=True)
        return name is None or name == "menu" or (yield from self._act(name))

    def _answer_carer(self, question: CarerQuestion) -> Dialogue[bool]:
        self.asking_for_carer = True
        if self.announced is not question:
            self.announced = question
            yield from self.speech.announce(question)
        wants_menu = yield from self.speech.reply_to(question)
        self.asking_for_carer = False
        return wants_menu

    def _held_menu(self) -> Dialogue[bool]:
        """The run may have been writing after all, so only "Carry on", at once, keeps it."""
        menus, words, composer = self.menus, self._words, self._composer
        entries = self._entries(composer.marked)
        if menus.targets == 2:
            # Its first page would have no room for "Carry on".
            entries = [action(CARRY_ON, words.carry_on), action("menu", words.menu)]
        self._keeps_mark = True
        name = yield from menus.choose(entries, False, on_more=composer.take_back)
        if name != CARRY_ON:
            composer.take_back()
        self._keeps_mark = False
        composer.mark()
        return name is None or name == "menu" or (yield from self._act(name))

    def _menu(self) -> Dialogue[bool]:
        was_attentive = self.attentive
        entries = self._entries(self._composer.text)
        prompt = self._words.on_hold if self.gaze_resting else ""
        name = yield from self.menus.choose(entries, not self.attentive, prompt)
        if name is None:
            # A stare would spoil the text again, so only a choice leads back to it.
            return was_attentive or self.gaze_resting
        return (yield from self._act(name))

    def _entries(self, text: str) -> list[Option]:
        words, live, written = self._words, self._live, bool(text.strip())
        entries = [
            ("call", words.call, True),
            ("spell", words.spell, self.answering),
            (CARRY_ON, words.carry_on, True),
            ("yes", words.yes, not self.answering),
            ("no", words.no, not self.answering),
            ("say", words.say, written),
            ("phrases", words.phrases, bool(live.phrases)),
            ("delete-word", words.delete_word, written),
            ("undo", words.undo, self._composer.undone is not None or text != self._composer.text),
            ("yes-no", words.yes_no, not self.answering),
            ("say-again", words.say_again, bool(live.recent)),
            ("clear", words.clear, bool(text)),
            ("rest", words.rest, True),
            ("save-phrase", words.save_phrase, written or bool(live.recent)),
            ("settings", words.settings, True),
        ]
        return [action(name, label) for name, label, offered in entries if offered]

    def _act(self, name: str) -> Dialogue[bool]:
        words, composer, speech = self._words, self._composer, self.speech
        parts: dict[str, Callable[[], Dialogue[object]]] = {
            "call": speech.call,
            "yes": lambda: speech.answer(name, words.yes),
            "no": lambda: speech.answer(name, words.no),
            "say": lambda: speech.message(composer),
            "phrases": speech.phrase,
            "say-again": speech.say_again,
            "undo": self._undo,
            "clear": self._clear,
            "rest": self._rest,
            "save-phrase": self._save_phrase,
            "settings": lambda: adjust(self.menus, words, self._live.private_draft, self.outbox),
        }
        if name in parts:
            yield from parts[name]()
            return not self.attentive
        if name in ("yes-no", "spell"):
            self.answering = name == "yes-no"
        elif name == "delete-word":
            composer.delete_word()
        return False

    def _undo(self) -> Dialogue[None]:
        text = self._composer.undone
        if text is not None and (
            yield from self.menus.confirm(self._words.undo, text.strip(), subject="undo")
        ):
            self._composer.edit(text)

    def _clear(self) -> Dialogue[None]:
        if (yield from self.menus.confirm(self._words.clear)):
            self._composer.edit("")

    def _save_phrase(self) -> Dialogue[None]:
        text = self._composer.text.strip() or next(iter(self._live.recent), "")
        if text and (yield from self.menus.confirm(self._words.save_phrase, text)):
            self.outbox.append(PhraseSaved(text))

    def _rest(self) -> Dialogue[None]:
        self.answering = False
        calls = yield from rest(self.menus, self._words, self._strongest, lambda: self._live.quiet)
        self.menus.stared_at, self.gaze_resting = None, False
        if calls:
            self.speech.raise_call()


def _strongest_first(means: InputPipeline) -> list[int]:
    if not means.order:
        return list(range(means.asker.targets))
    right_per_second = np.diag(means.user.confusion) / np.diag(means.user.seconds)
    return [int(position) for position in np.argsort(-right_per_second, kind="stable")]
