"""The image's units run this with `boot` or `serve`. It is no command for people."""

import logging
import sys

from lumispell.appliance.admin.boot import prepare_system
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.socket_server import serve_requests

if __name__ == "__main__":
    logging.basicConfig(format="%(message)s", level=logging.INFO)
    {"boot": prepare_system, "serve": serve_requests}[sys.argv[1]](ImagePaths())
