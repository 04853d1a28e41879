"""Hands an import or an attribute that is not found to the table of old names."""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType


class _Loader(SourceFileLoader):
    """Gives each module a `__getattr__` (PEP 562), so that none has to list its own old names."""

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        def missing(name: str) -> object:
            # `from package import module` looks for an attribute first, which is no old name.
            folders = spec.submodule_search_locations
            if name[0] == "_" or (folders and PathFinder.find_spec(name, folders)):
                raise AttributeError(f"module {spec.name!r} has no attribute {name!r}")
            from lumispell._old_names import attribute

            return attribute(spec.name, name)

        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = missing
        return module


class _Finder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith("lumispell."):
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder with no code in it is what an upgrade in place leaves of a renamed package.
        if spec is None or spec.origin is None:
            from lumispell._old_names import spec_for

            return spec_for(name)
        if type(spec.loader) is SourceFileLoader:
            spec.loader = _Loader(name, spec.origin)
        return spec


def install() -> None:
    """Called once, when the package is imported."""
    sys.meta_path.insert(0, _Finder)
