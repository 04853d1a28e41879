"""Builds the bedside activity from what is stored for one person."""

import logging
from collections.abc import Sequence

import numpy as np

from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.bedside.live_settings import MOST_RECENT, LiveSettings
from lumispell.appliance.resolved_config import ResolvedConfig
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.language.personal import MOST_CHARACTERS, PersonalModel
from lumispell.spelling.user_model import UserModel
from lumispell.storage.calibration_file import checked_user_model
from lumispell.storage.people import Learning, Person

_log = logging.getLogger(__name__)


def make_bedside(plan: ResolvedConfig, person: Person, room: LiveSettings) -> Bedside | None:
    """None if the person has to be calibrated first."""
    stored = person.calibration.value
    try:
        return _bedside_with(plan.way_in.usable(stored), plan, person, room)
    except (InputError, LookupError, ValueError):
        if stored is None:
            raise
        _log.warning("the stored calibration does not suit its decoder, and is not used")
        return _bedside_with(plan.way_in.usable(None), plan, person, room)


def recent_messages(person: Person) -> tuple[str, ...]:
    """What the person can say again, the latest first."""
    try:
        entries = person.transcript.page(None).entries
    except OSError:
        return ()
    said = (entry.text for entry in reversed(entries) if entry.kind in ("message", "phrase"))
    return tuple(dict.fromkeys(said))[:MOST_RECENT]


def latest_that_fit(messages: Sequence[str]) -> tuple[str, ...]:
    """As many of the last messages as the personal model can hold."""
    sizes = np.cumsum([len(message) + 1 for message in reversed(messages)])
    return tuple(messages[len(messages) - int((sizes <= MOST_CHARACTERS).sum()) :])


def _bedside_with(
    calibration: Calibration | None, plan: ResolvedConfig, person: Person, room: LiveSettings
) -> Bedside | None:
    if calibration is None:
        return None
    learns = plan.config.spelling.learn
    learning = person.learning.value if learns else Learning()
    preferences = person.preferences.value
    lasting = [*(preferences.phrases or ()), *preferences.names]
    predictor = PersonalModel(plan.model, learning.messages, lasting)
    pipeline = plan.way_in.means(calibration, _user_model(calibration, learning), predictor)
    bedside = Bedside(pipeline, plan.manner, room, predictor.learn if learns else None)
    speed = person.pace.value
    bedside.pace.least_label_seconds = speed.least_label_seconds
    if speed.label_seconds is not None:
        bedside.pace.start_from(speed.label_seconds)
    bedside.composer.rewrite(person.draft.value.text)
    bedside.begin(resting=person.draft.value.resting)
    return bedside


def _user_model(calibration: Calibration, learning: Learning) -> UserModel:
    if len(learning.confusion) == len(calibration.confusion):
        try:
            return UserModel(*checked_user_model(learning.confusion, learning.seconds))
        except ValueError:
            _log.warning("the learnt user model is damaged, and the calibrated one is used")
    return UserModel(calibration.confusion, calibration.seconds)
