"""The page's texts, which are the files in `page/` of each language's folder."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from lumispell.language.folders import FALLBACK, FOLDER


@cache
def page_texts(language: str) -> dict[str, Any]:
    """Each text by its dotted key, and under `messages` the translations of English sentences."""
    texts: dict[str, Any] = {"messages": {}}
    for path in sorted((FOLDER / language / "page").glob("*.toml")):
        table = tomllib.loads(path.read_text("utf-8"))
        texts["messages"] |= table.pop("messages", {})
        texts |= dict(_flattened(table, ""))
    return texts


def page_text(language: str, key: str) -> str:
    """English stands in for a text that the language lacks."""
    return str(page_texts(language).get(key) or page_texts(FALLBACK)[key])


def _flattened(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for name, item in table.items():
        if isinstance(item, dict):
            yield from _flattened(item, f"{prefix}{name}.")
        else:
            yield prefix + name, item
