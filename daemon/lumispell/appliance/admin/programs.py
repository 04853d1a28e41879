"""Runs the system's own programs, never through a shell."""

import subprocess
from pathlib import Path
from typing import IO

from lumispell.core.errors import InputError


def run_program(*words: str | Path, seconds: float = 30, stdin: IO[bytes] | None = None) -> str:
    """Its output. If it fails, the InputError holds the last line of its complaint."""
    try:
        done = subprocess.run(
            words,
            stdin=stdin or subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise InputError(f"{words[0]} did not finish; try again") from error
    except OSError as error:
        raise InputError(f"cannot run {words[0]}: {error.strerror}") from error
    if done.returncode:
        raise InputError("".join(done.stderr.strip().splitlines()[-1:]) or f"{words[0]} failed")
    return done.stdout
