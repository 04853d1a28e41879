"""Rest, and the sequence that ends it."""

from collections.abc import Callable, Mapping, Sequence

from lumispell.activities.bedside.menus import Dialogue, Menus, action
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialSpec
from lumispell.core.question import Option
from lumispell.core.scene import State

_DIM = 0.35
"""Of the usual brightness: a judgement between sleeping beside it and still being decoded."""
# The wake target then goes dark for a moment, which keeps it inside the LED box's limit on
# continuous flicker.
_WAKE_SPELL_SECONDS = 29.0
_QUIET_CHECK_SECONDS = 5.0
"""How soon the wake light is back after the quiet hours."""


def rest(
    menus: Menus, words: Translations, strongest: Sequence[int], quiet: Callable[[], bool]
) -> Dialogue[bool]:
    """Goes on until the person wakes the speller, and says whether they did so to call for help.

    Waking takes three careful answers that alternate between two targets. Alpha can pass for one
    frequency, but does not switch on cue. `strongest` ranks the positions for this person.
    """
    first, second = strongest[:2]
    third = strongest[min(2, len(strongest) - 1)]
    wake = action("wake", words.wake)
    follow = {first: action("rest", words.keep_resting), second: action("wake", words.look_here)}
    decide = {first: wake, third: action("call", words.call)}

    def step(placed: Mapping[int, Option], cue: int | None = None) -> TrialSpec:
        question, aloud = menus.question(placed), menus.read_out(placed)
        return TrialSpec(State.RESTING, question, aloud=aloud, careful=True, cue=cue)

    aloud = menus.read_out({first: wake}, words.resting)
    while True:
        if quiet():
            yield TrialSpec(
                State.RESTING, prompt=words.quiet, patience=_QUIET_CHECK_SECONDS, droppable=True
            )
            continue
        reply = yield TrialSpec(
            State.RESTING,
            menus.question({first: wake}),
            aloud=aloud,
            careful=True,
            brightness=_DIM,
            patience=_WAKE_SPELL_SECONDS,
            droppable=True,
        )
        aloud = ""
        if reply is None:
            continue
        reply = yield step(follow, cue=second)
        if reply is None or reply.choice != second:
            continue
        reply = yield step(decide)
        if reply is None:
            continue
        if reply.choice == first:
            return False
        agreed = yield from menus.confirm(words.call)
        if agreed is not None:
            return agreed
