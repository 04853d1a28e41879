"""Has the person copy set lines with their own speller, with or without help."""

from collections.abc import Sequence
from dataclasses import replace

from lumispell.activities.bedside.composer import InputPipeline
from lumispell.activities.bedside.menus import CARRY_ON, Dialogue, Menus, action
from lumispell.activities.practice.copied_line import CopiedLine
from lumispell.activities.practice.texts import PracticeTexts
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialResult, TrialRunner, TrialSpec
from lumispell.core.events import Confirmed, Event
from lumispell.core.key_row import is_word
from lumispell.core.question import Arrangement, Meaning, Option, Question
from lumispell.core.scene import Scene, State
from lumispell.core.symbols import END
from lumispell.core.tick import Tick
from lumispell.spelling.pace import Pace
from lumispell.spelling.speller import chose_menu, guessed_length

_SECONDS_PER_CHARACTER = 0.08
"""For which an instruction is shown: about 125 words a minute, which is slow reading."""
_LEAST_SHOWN_SECONDS = 2.5
"""Time to notice that the screen has changed."""
_GUIDED_PAUSE_SECONDS = 4.0
"""Time to read the hint and to see where the marked light is, with no hurry."""
_MOST_WRONG_IN_A_ROW = 6
"""After these the person is lost or staring, and is asked whether to go on."""
_BEDSIDE_KEYS = ("call", "yes", "no", "menu")
"""A keyboard's permanent keys."""


class CopySpelling:
    """The activity that teaches and practises. It never touches the draft, and speaks no line.

    Looking away and the menu key both lead to a call for help, as they do in spelling.
    """

    def __init__(
        self,
        lines: Sequence[str],
        pipeline: InputPipeline,
        pace: Pace,
        language: str,
        voice: PromptSpeaker,
        guided: bool = False,
    ) -> None:
        """If `guided`, the right light is marked for the first line, and after every slip."""
        self.finished = False
        self.guided = guided
        self.lines = tuple(CopiedLine(line, guided) for line in lines)
        self.line: CopiedLine | None = None
        """The one that is being copied."""
        self._texts, self._wording = PracticeTexts.of(language), Translations.of(language)
        self._speller = pipeline.speller_for(pipeline.user)
        self._menus = Menus(pipeline.asker.targets, self._wording)
        self._asker, self._pace, self._voice = pipeline.asker, pace, voice
        self._trials = TrialRunner(pipeline.asker, _GUIDED_PAUSE_SECONDS, voice, pace)
        self._outbox: list[Event] = []
        self._dialogue = self._run()
        self._ask = next(self._dialogue)
        self._last_step: float | None = None

    @property
    def progress(self) -> float:
        done = sum(line.characters for line in self.lines)
        return done / sum(len(line.wanted) for line in self.lines)

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        if self._last_step is None:
            self._trials.pose(self._ask, tick.now, events)
        elif self.line and self._ask.state is not State.MENU:
            self.line.seconds += tick.now - self._last_step
        self._last_step = tick.now
        reply = self._trials.listen(tick, events)
        if reply or (self._trials.timed_out(tick.now) and not self._voice.speaking(tick.now)):
            self._go_on(reply)
            events += self._outbox
            self._outbox.clear()
            self._trials.pose(self._ask, tick.now, events)
        return self._scene(tick.now)

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._last_step = None

    def _go_on(self, reply: TrialResult | None) -> None:
        if reply is not None:
            self._menus.last_choice = reply.choice
        try:
            self._ask = self._dialogue.send(reply)
        except StopIteration:
            self._ask, self.finished = TrialSpec(State.SPELLING), True

    def _scene(self, now: float) -> Scene:
        line = self.line if self._ask.state is not State.MENU else None
        scene = self._trials.scene(now, line.written if line else "")
        if line is None:
            return scene
        guessed = min(guessed_length(self._speller), len(line.written))
        return replace(scene, prompt=self._ask.prompt, guessed=guessed)

    def _run(self) -> Dialogue[None]:
        texts = self._texts
        is_keyboard = self._speller.question().arrangement is Arrangement.KEYBOARD
        rules = (texts.welcome, self._rule(), *([] if is_keyboard else [texts.again]))
        for text in rules if self.guided else (texts.begin,):
            yield self._telling(text)
        for number, line in enumerate(self.lines):
            if self.guided and number == 1:
                yield self._telling(texts.unaided)
            if not (yield from self._copy(line, marked=self.guided and number == 0)):
                return
            yield self._telling(
                texts.written.format(line=line.wanted) if line.finished else texts.given_up
            )
        for text in (texts.mending, texts.taught) if self.guided else (self._summary(),):
            yield self._telling(text)

    def _rule(self) -> str:
        """How to choose. An asker that is steered says so itself, in place of a missing prompt."""
        bare = Scene(State.SPELLING, question=self._speller.question())
        if how := self._asker.arrange(bare).prompt:
            return self._texts.steering_rule.format(how=how)
        is_counted = getattr(self._asker, "is_counted", False)
        return self._texts.counting_rule if is_counted else self._texts.rule

    def _copy(self, line: CopiedLine, marked: bool) -> Dialogue[bool]:
        """Says whether the person wants to go on."""
        yield self._telling(self._texts.copy.format(line=line.wanted))
        self._speller.restart("")
        self.line, going_on, slips = line, True, 0
        while going_on and not (line.finished or line.hopeless):
            self._pace.inform(self._speller)
            question = self._speller.question()
            right = line.right_target(question)
            helped = marked or (self.guided and slips > 0)
            reply = yield self._asking(line, question, right, helped)
            if reply is None and self.guided and not helped:
                slips += 1
                continue
            wants_out = reply is None or self._take(line, question, reply, right)
            slips = 0 if reply is None or right in (None, reply.choice) else slips + 1
            if wants_out or slips >= _MOST_WRONG_IN_A_ROW:
                going_on, slips = (yield from self._offer_to_stop()), 0
        self.line = None
        if line.selections:
            self._outbox.append(line)
        return going_on

    def _take(
        self, line: CopiedLine, question: Question, reply: TrialResult, right: int | None
    ) -> bool:
        """Score an answer and write what it means. Says whether it asked for the menu."""
        option, is_right = question.options[reply.choice], right in (None, reply.choice)
        if option.meaning is Meaning.ACTION and set(option.continuations) & set(_BEDSIDE_KEYS):
            return True
        line.selections += 1
        line.wrong += not is_right
        # A beginner's slip is not written, so that the same question can be explained.
        if is_right or not self.guided:
            self._speller.observe(reply.evidence)
            line.written, ended, _ = self._speller.text.partition(END)
            if ended:
                self._speller.restart(line.written)
            return chose_menu(self._speller)
        return False

    def _offer_to_stop(self) -> Dialogue[bool]:
        """Says whether the person wants to go on. Silence does not."""
        texts, call = self._texts, self._wording.call
        entries = [action("call", call), action(CARRY_ON, texts.go_on), action("spell", texts.stop)]
        name = yield from self._menus.choose(entries, True, texts.interrupted)
        if name != "call":
            return name == CARRY_ON
        agreed = yield from self._menus.confirm(call, subject="call")
        if agreed:
            self._outbox.append(Confirmed(call, "call"))
        return agreed is False

    def _asking(
        self, line: CopiedLine, question: Question, right: int | None, helped: bool
    ) -> TrialSpec:
        if right is None or not helped:
            prompt = self._texts.copy.format(line=line.wanted)
            return TrialSpec(State.SPELLING, question, prompt, line.written, expected=right)
        hint = self._hint(line, question.options[right])
        is_keyboard = question.arrangement is Arrangement.KEYBOARD
        aloud = hint if is_keyboard else self._wording.look_at.format(number=right + 1)
        return TrialSpec(
            State.SPELLING, question, hint, aloud, cue=right, pause=_GUIDED_PAUSE_SECONDS
        )

    def _hint(self, line: CopiedLine, right: Option) -> str:
        texts = self._texts
        if not line.wanted.startswith(line.written):
            return texts.mend
        if right.meaning not in (Meaning.ITEM, Meaning.RANGE):
            return texts.look_at.format(line=line.wanted)
        letter = line.wanted[len(line.written)]
        wanted = right.label if is_word(right) else letter.upper().strip() or texts.space
        return texts.look_for.format(line=line.wanted, wanted=wanted)

    def _telling(self, text: str) -> TrialSpec:
        seconds = max(_LEAST_SHOWN_SECONDS, _SECONDS_PER_CHARACTER * len(text))
        return TrialSpec(State.SPELLING, prompt=text, aloud=text, patience=seconds)

    def _summary(self) -> str:
        seconds = sum(line.seconds for line in self.lines)
        return self._texts.practised.format(
            finished=sum(line.finished for line in self.lines),
            lines=len(self.lines),
            cpm=round(60 * sum(line.characters for line in self.lines) / seconds),
        )
