"""Makes a speller for flickering targets by its name."""

from lumispell.core.errors import InputError, suggest
from lumispell.language.predictor import Predictor
from lumispell.spelling.adaptive.speller import AdaptiveSpeller
from lumispell.spelling.classic import ClassicSpeller
from lumispell.spelling.grid import GridSpeller
from lumispell.spelling.menu import MenuSpeller
from lumispell.spelling.speller import Speller
from lumispell.spelling.user_model import UserModel

TARGETS = {"adaptive": range(2, 9), "classic": range(2, 9), "menu": (5,), "grid": (5,)}


def check_targets(name: str, targets: int) -> None:
    """Raises InputError unless the speller works with that many flickering targets."""
    if name not in TARGETS:
        raise InputError(f"'{name}' is not a speller for steady flicker; {suggest(name, TARGETS)}")
    allowed = TARGETS[name]
    if targets in allowed:
        return
    if len(allowed) == 1:
        raise InputError(
            f"the {name} speller needs five targets, and there are {targets}; "
            "calibrate with five frequencies, or use the adaptive speller"
        )
    raise InputError(
        f"the {name} speller needs {allowed[0]} to {allowed[-1]} targets, and there are "
        f"{targets}; calibrate with that many frequencies"
    )


def make_speller(name: str, predictor: Predictor, user: UserModel, pause: float = 0.0) -> Speller:
    """`user` is by position. Every question costs `pause` seconds of reading on top of theirs."""
    check_targets(name, user.targets)
    user = UserModel(user.confusion, user.seconds + pause)
    if name == "adaptive":
        return AdaptiveSpeller(predictor, user)
    if name == "classic":
        return ClassicSpeller(predictor, user)
    return MenuSpeller(predictor.alphabet) if name == "menu" else GridSpeller(predictor.alphabet)
