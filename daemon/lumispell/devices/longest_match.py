"""Finds the options that a longer option overrules, for programs that draw their own screen."""

from lumispell.core.question import Meaning, Option, Question


def exceptions_to(option: Option, question: Question) -> list[str]:
    """The labels of the options that begin as this one does, and go on: `THE␣` for `T`."""
    return [
        other.label
        for other in question.options
        if other.meaning is not Meaning.ACTION
        and any(
            longer != shorter and longer.startswith(shorter)
            for shorter in option.continuations
            for longer in other.continuations
        )
    ]
