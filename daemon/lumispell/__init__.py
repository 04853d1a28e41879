"""Lumispell: write by looking at flickering lights."""

from lumispell import _import_hook

__version__ = "0.2.0"

_import_hook.install()
