"""A bare client of a control socket, for requests that the real client would never send."""

import socket

from lumispell.appliance.control.protocol import address_of


def connect(path, timeout=5):
    client = socket.socket(socket.AF_UNIX)
    client.settimeout(timeout)
    with address_of(path) as address:
        client.connect(address)
    return client
