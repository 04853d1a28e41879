"""The rules by which spelling is scored, in a simulation and in a replay alike."""

from dataclasses import dataclass

from lumispell.core.symbols import END

MOST_QUERIES_PER_CHARACTER = 40
"""A line is then abandoned. It is far more than any working speller needs."""


def wanted_text(line: str) -> str:
    """What the writer of `line` has in mind. The last word is whole, so its completion fits."""
    return line + END


def is_written(line: str, shown: str) -> bool:
    return shown.startswith(line)


def is_abandoned(line: str, queries: int) -> bool:
    return queries >= MOST_QUERIES_PER_CHARACTER * len(line)


@dataclass
class SpellingScore:
    """Totals over lines. An abandoned line's time and queries count, and its characters do not."""

    lines: int = 0
    finished: int = 0
    characters: int = 0
    queries: int = 0
    seconds: float = 0.0
    selections: int = 0
    wrong_selections: int = 0

    def add(self, line: str, finished: bool, queries: int, seconds: float) -> None:
        self.lines += 1
        self.finished += finished
        self.characters += len(line) if finished else 0
        self.queries += queries
        self.seconds += seconds

    @property
    def cpm(self) -> float:
        return 60 * self.characters / self.seconds if self.seconds else 0.0

    @property
    def queries_per_char(self) -> float:
        """With nothing finished, the figure at which a line is abandoned."""
        return self.queries / self.characters if self.characters else MOST_QUERIES_PER_CHARACTER

    @property
    def exact(self) -> float:
        return self.finished / self.lines if self.lines else 0.0

    @property
    def wrong(self) -> float:
        """The share of selections that were not the wanted one."""
        return self.wrong_selections / self.selections if self.selections else 0.0

    def fields(self) -> dict[str, object]:
        return {
            "cpm": self.cpm,
            "queries_per_char": self.queries_per_char,
            "exact": self.exact,
            "lines": self.lines,
            "characters": self.characters,
            "seconds": self.seconds,
            "wrong": self.wrong,
            "selections": self.selections,
        }

    def summary(self) -> str:
        return (
            f"{self.cpm:.1f} characters a minute, {self.queries_per_char:.2f} queries a character, "
            f"{self.finished} of {self.lines} lines finished, "
            f"{self.wrong:.1%} of {self.selections} selections wrong"
        )
