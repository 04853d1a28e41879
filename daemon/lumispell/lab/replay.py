"""Spells lines through the live loop and decoder, answered with recorded trials."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import TYPE_CHECKING, cast

import numpy as np

from lumispell.activities.asking.asker import Asker
from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.bedside.live_settings import LiveSettings
from lumispell.appliance.loop import Loop
from lumispell.appliance.resolved_config import resolve_config
from lumispell.core.calibration import Calibration
from lumispell.core.clock import VirtualClock
from lumispell.core.errors import InputError
from lumispell.core.question import Question
from lumispell.core.signals import Recording
from lumispell.core.ways_in import Paradigm, entry_of
from lumispell.decoding.annotations import frequencies_of, frequency_in, paradigm_of
from lumispell.decoding.channels import in_montage
from lumispell.decoding.seen_trials import require_other_trials
from lumispell.lab.scoring import SpellingScore, is_abandoned, is_written, wanted_text
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import recorded_person
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config, LightSettings, SpellingSettings

if TYPE_CHECKING:
    from lumispell.activities.asking.codes import CodeAsker

USUAL_SPELLER = {paradigm: entry_of(paradigm).spellers[0] for paradigm in Paradigm}
# A question that is never answered is one query, so a line needs a limit in time as well.
_MOST_SECONDS_PER_CHARACTER = 600.0


def playable_part(lesson: Recording, played: Sequence[Recording]) -> Recording:
    """The calibration recording without the frequencies for which no trial can be played."""
    absent = set(frequencies_of(lesson)).difference(*map(frequencies_of, played))
    if len(frequencies_of(lesson)) - len(absent) < 2:
        return lesson
    kept = tuple(note for note in lesson.annotations if frequency_in(note.text) not in absent)
    return replace(lesson, annotations=kept)


class _ResettableAsker:
    """Passes everything on to an asker, which it can put back to how calibration left it."""

    def __init__(self, asker: Asker) -> None:
        self._calibrated = asker
        self._asker = deepcopy(asker)
        self._asked: tuple[Question, float, bool] | None = None

    def __getattr__(self, name: str) -> object:
        return getattr(self._asker, name)

    def ask(self, question: Question, now: float, careful: bool = False) -> None:
        self._asked = question, now, careful
        self._asker.ask(question, now, careful)

    def reset(self) -> None:
        """The question under way goes on, without the evidence that it had gathered."""
        self._asker = deepcopy(self._calibrated)
        if self._asked:
            self._asker.ask(*self._asked)


class Copyist:
    """Has a simulated or recorded user write through the bedside dialogue, and scores it."""

    def __init__(self, calibration: Calibration, config: Config, person: SimulatedUser) -> None:
        """No text is learnt from line to line. With no time for reading, the pause is fixed."""
        if not person.reader.seconds:
            pause = float(config.spelling.reading_seconds)
            config = replace(config, spelling=replace(config.spelling, reading_seconds=pause))
        resolved = resolve_config(config)
        self.alphabet = resolved.model.alphabet
        user = UserModel(calibration.confusion, calibration.seconds)
        pipeline = resolved.way_in.means(calibration, user, resolved.model)
        asker = _ResettableAsker(pipeline.asker)
        person.on_reuse = asker.reset
        person.deal = lambda codes: cast("CodeAsker", asker).use_codes(codes)
        pipeline = replace(pipeline, asker=cast(Asker, asker))
        self._bedside = Bedside(pipeline, resolved.manner, LiveSettings())
        self.pace = self._bedside.pace
        self._person = person
        self._loop = Loop(VirtualClock(), self._bedside, [person])

    def spell(
        self, lines: Sequence[str], progress: Callable[[float], None] = lambda share: None
    ) -> SpellingScore:
        score = SpellingScore()
        for line in lines:
            self._write(line, score)
            progress(score.lines / len(lines))
        return score

    def _write(self, line: str, score: SpellingScore) -> None:
        person, composer, clock = self._person, self._bedside.composer, self._loop.clock
        composer.rewrite("")
        self._bedside.begin(resting=False)
        person.wish = Goal(wanted_text(line))
        person.queries = person.selections = person.wrong = 0
        start = last_turn = clock.now()
        while not (
            is_written(line, composer.text)
            or is_abandoned(line, person.queries - 1)
            or last_turn - start > _MOST_SECONDS_PER_CHARACTER * len(line)
        ):
            last_turn = clock.now()
            self._loop.turn()
        score.add(line, is_written(line, composer.text), person.queries, last_turn - start)
        score.selections += person.selections
        score.wrong_selections += person.wrong


class Replay(Copyist):
    """Measures spelling through the bedside dialogue, on recorded EEG."""

    def __init__(
        self,
        calibration: Calibration,
        recordings: Sequence[Recording],
        spelling: SpellingSettings,
        seed: int = 0,
        reading: float = 0.0,
    ) -> None:
        """Labels reach the recorded person alone, who takes `reading` seconds a label."""
        _check_alike(calibration, recordings)
        played: list[Recording] = []
        for recording in (in_montage(each, calibration.channels) for each in recordings):
            require_other_trials(calibration, recording)
            # A run that is given twice would bring its trials round unnoticed.
            if not any(_is_same(recording, other) for other in played):
                played.append(recording)
        lights = LightSettings(frequencies=calibration.frequencies or None)
        person = recorded_person(calibration, played, seed, reading)
        super().__init__(calibration, Config(lights=lights, spelling=spelling), person)


def _is_same(one: Recording, other: Recording) -> bool:
    return one.annotations == other.annotations and np.array_equal(one.eeg, other.eeg, True)


def _check_alike(calibration: Calibration, recordings: Sequence[Recording]) -> None:
    for recording in recordings:
        if (paradigm := paradigm_of(recording)) is not calibration.paradigm:
            raise InputError(
                f"the calibration is for {calibration.paradigm}, and a recording holds {paradigm} "
                "trials; give runs of one kind"
            )
    rates = sorted(recording.rate for recording in recordings)
    if rates[-1] > 1.001 * rates[0]:
        raise InputError(
            f"the recordings were made at {rates[0]:g} and {rates[-1]:g} Hz; "
            "replay each rate by itself"
        )
