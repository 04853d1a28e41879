"""Loads BrainFlow, or says why it cannot be."""

import platform
from functools import cache
from importlib.resources import files

BUILD_INSTRUCTIONS = "https://brainflow.readthedocs.io/en/stable/BuildBrainFlow.html"


@cache
def brainflow_fault() -> str:
    """Why BrainFlow cannot be used, with the remedy. Empty if it can, and it is then silenced."""
    try:
        from brainflow import board_shim

        # It asks for the files of a module, which Python 3.11 gives only for a package. Its way
        # round that is pkg_resources, which is slow, prints a warning and may be absent.
        board_shim.files = lambda _: files("brainflow")
        board_shim.BoardShim.disable_board_logger()
    except ImportError:
        return "BrainFlow is not installed; run: pip install brainflow"
    except (OSError, AttributeError):
        machine = platform.machine()
        cause = (
            "BrainFlow's library does not load"
            if machine == "x86_64"
            else f"BrainFlow's wheel holds x86-64 libraries only, and this computer is {machine}"
        )
        return (
            f"{cause}; build it from source as {BUILD_INSTRUCTIONS} describes, "
            "with --ble for a Bluetooth board"
        )
    return ""
