"""Starts teaching and practice, and keeps their history with the person."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime
from itertools import groupby

from lumispell.activities.calibration.calibration_run import CalibrationRun
from lumispell.activities.practice.copied_line import CopiedLine
from lumispell.activities.practice.copy_spelling import CopySpelling
from lumispell.activities.practice.texts import PracticeTexts
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.errors import InputError
from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.devices.device import LoopPart, Stage
from lumispell.storage.practice_history import MOST_ENTRIES, PracticeEntry, figures_of

_USUAL_LINES = 3
"""About five minutes for a beginner."""
_MOST_LINES = 20
_LONGEST_LINE = 40
"""Characters, which fit on one line of the smallest screen."""
_SESSIONS_A_PAGE = 20
"""Keeps a reply small, since the loop waits while it is made."""


class PracticeManager(LoopPart):
    """Gives copy spelling the turn: on command, and after a person's first calibration."""

    stage = Stage.UPDATE

    def __init__(self, manager: SessionManager) -> None:
        self._manager = manager
        self._running: CopySpelling | None = None
        self._session_number = 0
        self._history = manager.store.person.practice
        """That of whoever began to practise, though another profile may since be in use."""
        self._first_calibration: CalibrationRun | None = None
        self._started_with: tuple[object, ...] = ()
        self.commands: dict[str, Callable[[object], Mapping[str, object] | None]] = {
            "teach": lambda _: self.teach(),
            "practice": self.practise,
            "practice-stop": lambda _: self.stop(),
            "practice-history": self.history,
        }

    def teach(self) -> None:
        self._begin(self._packaged(self._texts.words), guided=True)

    def practise(self, given: object = None) -> None:
        """`given` is a line or a list of them. With none, the packaged sentences go round."""
        if given in (None, "", []):
            sentences = self._packaged(self._texts.sentences)
            done = [entry.wanted for entry in self._manager.store.person.practice.value]
            last = next((line for line in reversed(done) if line in sentences), sentences[-1])
            following = sentences.index(last) + 1
            self._begin((sentences[following:] + sentences[:following])[:_USUAL_LINES])
        else:
            self._begin(self._checked([given] if isinstance(given, str) else given))

    def stop(self) -> None:
        """End it at once. A line that was begun is kept, as unfinished."""
        running, self._running, session = self._running, None, self._manager.session
        if running is None:
            return
        if running.line and running.line.selections:
            self._record(running.line)
        if session.task is running:
            session.task = None

    def history(self, before: object = None) -> Mapping[str, object]:
        """The latest sessions, oldest first. A page's `earlier` asks for the one before it."""
        if before is not None and type(before) is not int:
            raise InputError("give the last page's 'earlier', or no value for the latest page")
        entries = self._manager.store.person.practice.value
        sessions = [
            tuple(lines)
            for number, lines in groupby(entries, lambda entry: entry.session)
            if before is None or number < before
        ]
        page = sessions[-_SESSIONS_A_PAGE:]
        return {
            "sessions": [_described(lines) for lines in page],
            "earlier": page[0][0].session if len(page) < len(sessions) else None,
        }

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        for event in events:
            if isinstance(event, CopiedLine):
                self._record(event)
        if self._running is None:
            self._follow_calibration()
            return
        session = self._manager.session
        rests = any(command.name == "rest" for command in tick.commands)
        if rests or session.task is not self._running or self._has_been_overtaken():
            self.stop()
        if rests and session.bedside:
            session.bedside.begin(resting=True)

    def status(self) -> Mapping[str, object]:
        running, entries = self._running, self._manager.store.person.practice.value
        line = running and running.line
        now = running and {
            "guided": running.guided,
            "wanted": line.wanted if line else "",
            "written": line.written if line else "",
            "progress": running.progress,
        }
        fields = {"practice": now, "practised": entries[-1].time if entries else None}
        # A phone that serves as the screen shows this text, so it cannot be the draft.
        return fields if running is None else {**fields, "text": line.written if line else ""}

    @property
    def _texts(self) -> PracticeTexts:
        return PracticeTexts.of(self._manager.plan.model.alphabet.language)

    def _begin(self, lines: Sequence[str], guided: bool = False) -> None:
        manager, session = self._manager, self._manager.session
        manager.require_no_task()
        if session.bedside is None:
            raise InputError("this way in cannot write until it is calibrated; calibrate first")
        if session.calling or manager.room.question:
            raise InputError("a call or a question is open; see to that first")
        self.stop()
        bedside, self._history = session.bedside, manager.store.person.practice
        if bedside.resting:
            bedside.begin(resting=False)
        voice, language = (
            PromptSpeaker(session.spoken_prompts),
            manager.plan.model.alphabet.language,
        )
        session.task = self._running = CopySpelling(
            lines, bedside.composer.pipeline, bedside.pace, language, voice, guided
        )
        self._session_number = max((entry.session for entry in self._history.value), default=0) + 1
        self._started_with = self._set_up()

    def _set_up(self) -> tuple[object, ...]:
        """What copy spelling cannot outlast a change of."""
        config, person = self._manager.plan.config, self._manager.store.person
        lights = replace(config.lights, brightness=1.0)
        return person, person.calibration.value, config.headset, lights, config.spelling

    def _has_been_overtaken(self) -> bool:
        """A carer's question and a call both matter more than practice."""
        manager = self._manager
        called = manager.room.question is not None or manager.session.calling
        return called or self._set_up() != self._started_with

    def _follow_calibration(self) -> None:
        task, person = self._manager.session.task, self._manager.store.person
        if not isinstance(task, CalibrationRun):
            self._first_calibration = None
        elif person.calibration.value is None:
            self._first_calibration = task
        elif task is self._first_calibration and task.finished:
            self._manager.session.task = None
            # Somebody who cannot be taught just now can still write.
            with suppress(InputError):
                self.teach()

    def _packaged(self, lines: Sequence[str]) -> list[str]:
        alphabet = self._manager.plan.model.alphabet
        if writable := [line for line in lines if alphabet.normalise(line) == line]:
            return writable
        raise InputError("no words are packaged for this alphabet; give lines to practise")

    def _checked(self, given: object) -> list[str]:
        if not isinstance(given, list) or not all(isinstance(line, str) for line in given):
            raise InputError("give a line to copy, or a list of lines")
        given = [line for text in given for line in text.splitlines() if line.strip()]
        if len(given) > _MOST_LINES or any(len(line.strip()) > _LONGEST_LINE for line in given):
            raise InputError(
                f"practice takes {_MOST_LINES} lines of {_LONGEST_LINE} characters; give less"
            )
        lines = list(map(self._manager.plan.model.alphabet.normalise, given))
        if not lines or not all(lines):
            raise InputError("a line has none of this language's letters; change it")
        return lines

    def _record(self, line: CopiedLine) -> None:
        manager, kept = self._manager, self._history
        pace = manager.session.bedside and manager.session.bedside.pace
        entry = PracticeEntry(
            time=datetime.now().astimezone().isoformat(timespec="seconds"),
            session=self._session_number,
            guided=line.guided,
            speller=manager.plan.config.spelling.speller,
            wanted=line.wanted,
            written=line.wanted if line.finished else line.written,
            characters=line.characters,
            seconds=round(line.seconds, 2),
            selections=line.selections,
            wrong=line.wrong,
            label_seconds=pace.learnt_seconds if pace and pace.is_known else None,
        )
        kept.set((*kept.value, entry)[-MOST_ENTRIES:])


def _described(lines: tuple[PracticeEntry, ...]) -> dict[str, object]:
    last = lines[-1]
    return figures_of(lines) | {
        "session": last.session,
        "time": last.time,
        "guided": last.guided,
        "speller": last.speller,
        "label_seconds": last.label_seconds,
        "entries": [asdict(line) | figures_of((line,)) for line in lines],
    }
