"""Where the data and the control socket live."""

import os
from pathlib import Path

from lumispell.storage.config import SERVICE_SOCKET as SERVICE_SOCKET
from lumispell.storage.config import StorageSettings


def data_directory(settings: StorageSettings) -> Path:
    """The configured folder, or the one that systemd made, or the user's own."""
    chosen = settings.directory or os.environ.get("STATE_DIRECTORY")
    if chosen:
        return Path(chosen).expanduser()
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "lumispell"


def control_socket(settings: StorageSettings) -> Path:
    """The configured socket, or else one in the data folder."""
    if settings.socket:
        return Path(settings.socket).expanduser()
    return data_directory(settings) / "control.sock"
