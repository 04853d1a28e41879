"""What the person reads and hears while they learn, and what they are given to copy."""

from dataclasses import dataclass

from lumispell.language.folders import Texts


@dataclass(frozen=True)
class PracticeTexts(Texts):
    """The instructions of copy spelling, and its words and sentences."""

    SECTION = "practice"

    welcome: str = "Now try writing. Nothing that you write here is said aloud."
    rule: str = "Find your next letter, or your whole word, and look at its light."
    counting_rule: str = "Find your next letter, and count its flashes."
    steering_rule: str = "Steer the arrow to your next letter. {how}"
    again: str = "A letter can take several choices. Keep choosing it until it appears."
    mending: str = "If the text is wrong, choose ⌫. For the menu, choose nothing for a while."
    unaided: str = "Now do it by yourself. Take your time."
    begin: str = "Practice. Copy each line. To stop or call for help, choose nothing for a while."
    copy: str = "Write: {line}"
    look_for: str = "Write: {line}. Look for {wanted}"
    look_at: str = "Write: {line}. Choose what is marked"
    mend: str = "The text is wrong. Look for ⌫"
    space: str = "␣ (space)"
    written: str = "Well done: {line}"
    given_up: str = "That one is hard today. Leave it."
    taught: str = "That is all there is to it. Now write what you like."
    practised: str = "Practice is over: {finished} of {lines} lines, {cpm} letters a minute."
    interrupted: str = "Practice"
    go_on: str = "Go on"
    stop: str = "Stop practising"
    words: tuple[str, ...] = ("hello", "water", "music", "jacket")
    """The first is guided. The others take enough answers to show the person's pace."""
    sentences: tuple[str, ...] = (
        "the sun is out today",
        "we went to the market",
        "my friend has a dog",
        "the train leaves at noon",
        "she plays the piano",
        "it may rain this evening",
        "the garden looks lovely",
        "he is baking some bread",
        "they live by the river",
        "this book is very funny",
        "the children are at school",
        "birds sing in the morning",
    )
    """Nobody who passes the bed could take one of these for a request."""
