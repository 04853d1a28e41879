"""Every module, public name, method and argument of a release goes on working."""

import re
import subprocess
import sys
import warnings
from importlib import import_module

import pytest

from lumispell._old_names import MODULES, NAMES
from tests.support.data import ROOT
from tests.support.surface import arguments_of, is_compatible

RELEASED = (ROOT / "tests/fixtures/names-0.1.0.txt").read_text().split("\n\n")


def run(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_every_released_name_resolves_and_takes_the_arguments_that_it_took():
    broken = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        for path, *lines in map(str.splitlines, RELEASED):
            module = import_module(path)
            for name, *arguments in map(str.split, lines):
                try:
                    value = module
                    for part in name.split("."):
                        value = getattr(value, part)
                except AttributeError:
                    broken.append(f"{path}.{name} has gone")
                    continue
                if arguments and not is_compatible(arguments[1:], arguments_of(value)):
                    broken.append(f"{path}.{name} took {arguments[1:]}")
    assert not broken


@pytest.mark.parametrize(
    ("statement", "successor"),
    [
        ("import lumispell.appliance.keeper", "appliance.autosaver"),
        ("from lumispell.appliance.steward import Steward", "session_manager.SessionManager"),
        ("from lumispell.core.question import Board", "core.question.SymbolGrid"),
        ("from lumispell.lab.people import wish", "lab.users.goal"),
        ("from lumispell.storage.kept import *; Kept", "storage.documents.Persisted"),
    ],
)
@pytest.mark.slow
def test_a_script_that_uses_an_old_name_is_told_the_new_one(statement, successor):
    assert re.search(f"DeprecationWarning: .* is now .*{successor}", run(statement).stderr)


def test_an_old_name_is_the_same_object_as_the_new_one():
    from lumispell.activities.bedside import composer

    with pytest.deprecated_call():
        assert composer.Means is composer.InputPipeline


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from lumispell.core.question import Nothing  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import_module("lumispell.core.nothing")


def test_the_daemon_never_loads_the_table():
    code = "import sys, lumispell.cli.main, lumispell.appliance.daemon; print(*sys.modules)"
    assert "lumispell._old_names" not in run(code).stdout.split()


def test_no_old_module_path_is_in_use_again():
    paths = [ROOT / "daemon/lumispell" / old.replace(".", "/") for old in MODULES]
    assert not [
        path for path in paths if path.with_suffix(".py").exists() or any(path.glob("*.py"))
    ]


def test_no_row_is_about_a_name_that_was_never_released():
    released = {
        f"{path}.{line.split()[0]}"
        for path, *lines in map(str.splitlines, RELEASED)
        for line in lines
    }
    assert {f"lumispell.{old}" for old in NAMES} <= released
