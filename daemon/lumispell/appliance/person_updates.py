"""What a person's use of the speller changes in their stored profile."""

from dataclasses import replace

from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.bedside.composer import MessageLearnt
from lumispell.appliance.bedside_factory import latest_that_fit
from lumispell.core.calibration import Calibration
from lumispell.storage.people import Draft, Learning, Person, ReadingSpeed


def keep_progress(person: Person, bedside: Bedside) -> None:
    """The draft and the pace, as they stand after each turn."""
    person.draft.set(Draft(bedside.composer.text, bedside.resting))
    if (pace := bedside.pace).is_known:
        person.pace.set(ReadingSpeed(pace.learnt_seconds, pace.least_label_seconds))


def keep_calibration(person: Person, calibration: Calibration) -> None:
    """The user model that was learnt under the old calibration goes with it."""
    person.calibration.set(calibration)
    person.learning.set(Learning(person.learning.value.messages))
    person.draft.set(replace(person.draft.value, resting=False))


def keep_learnt(person: Person, learnt: MessageLearnt) -> None:
    """A confirmed message, and the user model that followed it."""
    learning = Learning(latest_that_fit([*person.learning.value.messages, learnt.message]))
    if learnt.user is not None:
        confusion, seconds = learnt.user.confusion.tolist(), learnt.user.seconds.tolist()
        learning = replace(
            learning, confusion=tuple(map(tuple, confusion)), seconds=tuple(map(tuple, seconds))
        )
    person.learning.set(learning)
