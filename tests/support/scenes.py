"""One scene of every kind that a screen must be able to show."""

from dataclasses import replace

import numpy as np
import segno
from hypothesis import strategies as st

from lumispell.activities.translations import SEIZURE_WARNING
from lumispell.core.question import Arrangement, Meaning, Option, Question, SymbolGrid
from lumispell.core.scene import Arrow, Commentary, Flash, Light, Scene, State
from lumispell.core.symbols import DELETE, END, MENU
from lumispell.language.alphabet import alphabet_for
from lumispell.spelling.labels import LabelTexts, key_row, run_option, written_symbols

FREQUENCIES = (7.5, 10.0, 6.67, 12.0, 8.57, 13.0, 17.0, 21.0)

_AWKWARD = "❤\ufe0f\u200d\u200b\u0301\u202e\u061c\xad\0\x1b\n \ud83d😀🏽漢ﷺa"
ANY_TEXT = st.text(
    st.characters(codec=None) | st.sampled_from(_AWKWARD), max_size=60
) | st.sampled_from([*_AWKWARD, "I love you ❤️", "m" * 700, "😀 " * 90])


def asking(*options, **more):
    options = tuple(Option(item) if isinstance(item, str) else item for item in options)
    return Question(options, np.full(len(options), 1 / len(options)), **more)


def lit(*options, state=State.SPELLING, **more):
    question = asking(*options)
    lights = tuple(
        Light(frequency) if option.label else None
        for frequency, option in zip(FREQUENCIES, question.options, strict=False)
    )
    return Scene(state, question=question, lights=lights, listening=1, **more)


def spelling(*parts, language="en", **more):
    """A question of the adaptive speller. A part is the end of a run of the row, or a word."""
    alphabet = alphabet_for(language)
    symbols = DELETE + written_symbols(alphabet) + END + MENU
    options, start = [], 0
    for part in parts:
        if len(part) > 1:
            options.append(Option(part, continuations=(part + " ",)))
        else:
            options.append(
                run_option(symbols[start : (start := symbols.index(part) + 1)], alphabet)
            )
    scene = lit(*options, language=language, **more)
    instruction = LabelTexts.of(language).instruction
    row = key_row(symbols, alphabet)
    return replace(scene, question=replace(scene.question, row=row, instruction=instruction))


_RANGES = spelling("f", "n", "o", "v", MENU, language="de", text="could you open the w", guessed=1)
_PICKED = (*(Option(x.upper(), continuations=(x,)) for x in "aeio"), Option("OTHER", Meaning.OTHER))
_ROWS = ("ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ␣⌫#")
_SET = [Option(_ROWS[row][at], cell=(row, at)) for row, at in ((0, 0), (0, 4), (2, 2), (4, 4))]
_MATRIX = asking(*_SET, arrangement=Arrangement.MATRIX, board=SymbolGrid(tuple(map(tuple, _ROWS))))
_MENU = (
    "Call for help", "Carry on", "Wiederholen", "Delete word", "Phrases", "Yes / no", "Say again",
    "More…",
)  # fmt: skip
_MATRIX_MENU = asking(
    *(Option(label, Meaning.ACTION, cell=divmod(at, 3)) for at, label in enumerate(_MENU[:6])),
    arrangement=Arrangement.MATRIX,
)
_GROUPS = ("A B C D E", "F G H I J", "K L M N O", "P Q R S T", "U V W X Y", "Z ␣ ⌫ . ?")
_BOARD = SymbolGrid(
    tuple(tuple("ETAOINSHRÑ␣⌫"[(3 * r + c) % 12] for c in range(9)) for r in range(7))
)
_CURSOR = asking("←", "↑", "↓", "→", "✓", board=replace(_BOARD, cursor=(3, 4)))
_CODE = tuple(tuple(map(bool, row)) for row in segno.make("http://lumispell.local:8737").matrix)
_PHRASE = "Please turn me on to my left side and put the small pillow under my knee"
_EEG = np.random.default_rng(0).normal(0, 20, (2, 300))
_COMMENTARY = Commentary(
    "Trying to write", "Reading", "", ("gaze", "evidence", "EEG"), 1, False, (0.2, 0.7), _EEG,
    ("O1", "Oz"),
)  # fmt: skip

SCENES = {
    "ranges": replace(_RANGES, badge="Simulated person"),
    "picks": spelling(
        DELETE,
        "t",
        "the",
        "understandably",
        MENU,
        text="¿qué tal? schöne grüße, and a message that goes on and on, well past the edge of "
        "the screen, and then some more, until it comes to ",
    ),
    "chosen": replace(_RANGES, lights=(), listening=None, chosen=1),
    "eight picks": spelling("a", "s", "t", "3", "7", "to", "water", MENU, text="i would like "),
    "other": replace(_RANGES, question=replace(asking(*_PICKED), row=_RANGES.question.row)),
    "said": spelling("g", "m", "v", "we", MENU, said=_PHRASE, notice="Help is coming."),
    "held": lit(*"ABCDE", menu_target=4, badge="Simulated person"),
    "demo": replace(_RANGES, commentary=_COMMENTARY),
    "cannot call": Scene(State.WAITING, "hel", "The headset is off.", cannot_call=True),
    "eight": lit(
        *(Option(label, Meaning.ACTION) for label in _MENU),
        state=State.MENU,
        text="good morning",
        prompt="Menu",
    ),
    "phrases": lit(_PHRASE, "I need suction", "More…", state=State.MENU, prompt=f"{_PHRASE}?"),
    "one": lit("Look here", state=State.STUDY),
    "cue": lit(*"12345", state=State.CALIBRATING, prompt="Look at light 2", cue=1, progress=0.4),
    "call": lit("Yes", "No", state=State.MENU, prompt="Yes / no", calling=True),
    "warning": Scene(State.WARNING, prompt=SEIZURE_WARNING, badge="Simulated person"),
    "paused": Scene(State.PAUSED, "could you", "Stopped. The lights stay off until resumed."),
    "pairing": Scene(
        State.WAITING, prompt="Pairing code: 4 8 2 1, 0 9 3 7", code=_CODE, caption=_PHRASE
    ),
    "rest": replace(
        lit("", "Wake", "", "", "", state=State.RESTING), lights=(None, Light(10, 0.2))
    ),
    "matrix": Scene(State.SPELLING, "hel", question=_MATRIX, flash=Flash(1, (1,), 0.1), cue=0),
    "matrix menu": Scene(State.MENU, "hel", "Menu", _MATRIX_MENU, flash=Flash(2, (2,), 0.1)),
    "hexagons": Scene(
        State.SPELLING,
        "hel",
        question=asking(*_GROUPS, arrangement=Arrangement.HEXAGONS),
        arrow=Arrow(0.2, 0.7),
    ),
    "board": replace(lit(*"12345", text="hel"), question=_CURSOR),
}
