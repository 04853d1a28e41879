"""The page's side of the socket to root."""

from typing import Any

from lumispell.appliance.admin.identity import SECRET_DIGITS
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.control.client import UnreachableError, request
from lumispell.core.errors import InputError

PATHS = ImagePaths()


def runs_from_image() -> bool:
    """Otherwise the computer is somebody's own, and its network and clock are left to them."""
    return PATHS.owner_keys.parent.is_dir()


def ask_system(command: str, fields: object = None) -> dict[str, Any]:
    if not runs_from_image():
        raise InputError("only a kit that runs from the card image can do this")
    try:
        return request(PATHS.socket, command, fields)
    except UnreachableError as error:
        raise UnreachableError("the system does not answer; try again in a moment") from error


def is_card_code(typed: str) -> bool:
    """Whether it is the pairing code that the kit wrote on its card."""
    digits = "".join(filter(str.isdecimal, typed[:100]))
    could_be = len(digits) == SECRET_DIGITS and runs_from_image()
    return could_be and bool(ask_system("check-code", {"code": digits})["right"])
