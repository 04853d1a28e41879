import pytest

from lumispell import __version__
from lumispell.cli.main import COMMANDS, main
from tests.support.commands import refusal_of
from tests.support.data import ROOT

FIXTURES = ROOT / "tests/fixtures/v1"
SAMPLES = {
    "model": FIXTURES / "model.lm",
    "recording": next(FIXTURES.glob("recording/**/*.bdf")),
    "profile": FIXTURES / "data/people/Bed 1/profile.json",
    "config": FIXTURES / "config.toml",
}
TEXT = ROOT / "LICENSE"
READERS = {
    "model": ["model", "score", TEXT, "--model"],
    "recording": ["calibrate", "--recording"],
    "profile": ["simulate", "--text-file", TEXT, "--profile"],
    "config": ["run", "--config"],
}


@pytest.mark.parametrize("fault", ["missing", "folder", "truncated", "wrong kind"])
@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.slow
def test_a_bad_file_gets_one_line_that_names_it(tmp_path, kind, fault):
    path, whole = tmp_path / f"given{SAMPLES[kind].suffix}", SAMPLES[kind].read_bytes()
    if fault == "folder":
        path.mkdir()
    elif fault == "truncated":
        path.write_bytes(whole[: whole.index(b"[") + 3 if kind == "config" else 300])
    elif fault == "wrong kind":
        path.write_bytes(SAMPLES["profile" if kind == "model" else "model"].read_bytes())
    assert path.name in refusal_of(*READERS[kind], path)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_and_is_in_the_manual(name, capsys):
    with pytest.raises(SystemExit) as ending:
        main([name, "--help"])
    assert ending.value.code == 0
    assert f"usage: lumispell {name}" in capsys.readouterr().out
    assert f"`{name}" in (ROOT / "docs/commands.md").read_text()


def test_a_slip_of_the_keys_gets_a_suggestion():
    assert "did you mean 'demo'" in refusal_of("dmeo")
    assert "lumispell demo --help" in refusal_of("demo", "--seed", "-1")


def test_the_version(capsys):
    assert main(["--version"]) == 0
    assert __version__ in capsys.readouterr().out
