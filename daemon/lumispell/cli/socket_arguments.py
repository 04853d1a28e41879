"""The flags that say which running speller is meant."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lumispell.storage.config import StorageSettings, read_config
from lumispell.storage.paths import SERVICE_SOCKET, control_socket


def add_socket_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--config", type=Path, metavar="FILE", help="the speller's config")
    parser.add_argument("--socket", type=Path, metavar="FILE", help="or its control socket")


def socket_from(arguments: Namespace) -> Path:
    """With neither flag, it is the service's socket if the service runs, or else the user's own."""
    if arguments.socket:
        return Path(arguments.socket)
    if arguments.config:
        return control_socket(read_config(arguments.config).storage)
    return SERVICE_SOCKET if SERVICE_SOCKET.parent.exists() else control_socket(StorageSettings())
