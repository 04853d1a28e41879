"""The slurs and obscenities that are never offered unasked. They can always be spelt out.

Each list is model-labelled, and holds regular expressions for whole words, parted by white space.
Words with a common innocent sense, and those needed to talk about the body, are left out.
"""

import re
from functools import cache

from lumispell.language.folders import FOLDER, LANGUAGES, base_language


def is_offensive(word: str, language: str) -> bool:
    """`word` is normalised."""
    return _pattern(base_language(language)).fullmatch(word) is not None


@cache
def _pattern(language: str) -> re.Pattern[str]:
    folders = [FOLDER, FOLDER / language] if language in LANGUAGES else [FOLDER]
    texts = ((folder / "offensive.txt").read_text("utf-8") for folder in folders)
    return re.compile("|".join(re.sub("#.*", "", "\n".join(texts)).split()))
