"""Tells a gaze that follows the questions from one that stays where it is."""

from lumispell.core.question import Arrangement, Question

_MENU_CHANCE = 0.04
"""A run on the menu light opens the menu once it is this unlikely to be writing. About one
question in fifty then opens it unasked, which costs one answer to carry on."""
_LEAST_FOR_MENU = 2
_MOST_FOR_MENU = 4
"""Answers. The menu opens after this many even where the light is a likely one."""
_STARE_CHANCE = 5e-4
"""A run on any light is a stare once it is this unlikely, by the priors or by its length alone.
That is the fifth answer or so with five lights, and rare enough in writing to cost nothing."""
_LEAST_FOR_STARE = 3
"""Answers. Two can be one rare letter."""
_KEYS_AT_HAND = 3
"""A keyboard's delete is chosen many times running, so a run on a key is judged by its length as if
there were only this many targets: at the seventh answer. A letter's priors tell far sooner."""
_AHEAD_SHARE = 0.7
"""The arrow starts at the likeliest hexagon, so about this share of a writer's answers lie ahead.
Its questions have even priors, which do not show that. Such a run is a stare at its 22nd answer."""


class GazeMonitor:
    """Follows the run of answers that have all been on one target.

    The method is this project's own: the product of the run's priors is the chance that someone
    who is writing would give it.
    """

    def __init__(self) -> None:
        self.position: int | None = None
        """The target of the run, in the last question."""
        self._place: object = None
        self._answers = 0
        self._chance = 1.0
        self._even_chance = 1.0

    def observe(self, question: Question, choice: int, counts: bool = True) -> bool:
        """Take an answer, and say whether it begins a new run.

        One that does not count, such as the turn of a page, still keeps a run going.
        """
        # A key keeps its cell whatever its number, and a stuck arrow takes what lies ahead.
        place = question.options[choice].cell or ("ahead" if choice == question.heading else choice)
        is_new = place != self._place
        if is_new:
            self.reset()
        self._place, self.position = place, choice
        if counts:
            self._answers += 1
            in_use = sum(bool(option.label) for option in question.options)
            is_keyboard = question.arrangement is Arrangement.KEYBOARD
            even = 1 / (_KEYS_AT_HAND if is_keyboard else in_use)
            is_ahead = place == "ahead"
            self._chance *= _AHEAD_SHARE if is_ahead else float(question.prior[choice])
            self._even_chance *= _AHEAD_SHARE if is_ahead else even
        return is_new

    def reset(self) -> None:
        """The gaze has left its target."""
        self._place = self.position = None
        self._answers, self._chance, self._even_chance = 0, 1.0, 1.0

    def asks_for_menu(self, menu_target: int | None) -> bool:
        """Whether the gaze has been held on the light that opens the menu."""
        if menu_target is None or self.position != menu_target:
            return False
        unlikely = self._answers >= _LEAST_FOR_MENU and self._chance <= _MENU_CHANCE
        return unlikely or (self._answers >= _MOST_FOR_MENU and self._even_chance <= _MENU_CHANCE)

    @property
    def staring(self) -> bool:
        chance = min(self._chance, self._even_chance)
        return self._answers >= _LEAST_FOR_STARE and chance <= _STARE_CHANCE


def last_lit(question: Question) -> int:
    """The last target in use, which is where "More" is in every menu."""
    return max(target for target, option in enumerate(question.options) if option.label)
