import json
import os
import shutil
import signal
import subprocess

import pytest

from lumispell.core.symbols import END
from lumispell.lab.users.goal import Goal
from tests.support.commands import LUMISPELL, lumispell, refusal_of, result_of
from tests.support.data import ROOT
from tests.support.live import Daemon, live_speller, write_config

pytestmark = pytest.mark.slow


def test_a_word_comes_out_of_brainflows_cyton_driver_and_stays_private(tmp_path):
    with live_speller(tmp_path, headset={"driver": "brainflow"}) as (daemon, viewer, _):
        words = [*LUMISPELL, "ctl", "follow", "--config", daemon.config]
        with subprocess.Popen(words, stdout=subprocess.PIPE) as follower:
            try:
                viewer.wish = Goal("thanks" + END, confirm="thanks")
                daemon.wait_for(lambda status: status["prompt"] == "thanks", seconds=200)
                assert json.loads(follower.stdout.readline())["text"] == "thanks"
            finally:
                follower.kill()
        assert daemon.stop() == 0
    assert "thanks" in (tmp_path / "data/people/default/transcript.jsonl").read_text()
    assert "thank" not in daemon.log.read_text()
    assert not (tmp_path / "data/recordings").exists()


@pytest.fixture
def daemon(tmp_path):
    shutil.copytree(ROOT / "tests/fixtures/v1/data", tmp_path / "data")
    with Daemon(tmp_path) as daemon:
        yield daemon


def test_it_starts_with_no_headset_on_version_1_data_and_says_what_to_check(daemon):
    status = result_of("ctl", "status", "--config", daemon.config)
    assert (status["state"], status["profile"], status["calling"]) == ("waiting", "Bed 1", True)
    assert status["text"].startswith("more ")
    assert status["calibrated"]
    assert status["problem"] in lumispell("ctl", "status", "--socket", daemon.socket).stdout
    assert "good night" in lumispell("ctl", "transcript", "--socket", daemon.socket).stdout


def test_a_carers_changes_survive_a_kill(daemon, tmp_path):
    (tmp_path / "phrases.txt").write_text("Música, por favor\r\n\r\n<b>x</b>\r\n", "utf-16")
    for words in (
        ["acknowledge-call"],
        ["brightness", "0,3"],
        ["phrases", tmp_path / "phrases.txt"],
    ):
        assert {"state", "text"} <= set(result_of("ctl", *words, "--socket", daemon.socket))
    assert daemon.ask("stop")["state"] == "paused"
    daemon.process.kill()
    daemon.process.wait()
    status = daemon.start().ask("status")
    assert (status["state"], status["calling"], status["brightness"]) == ("paused", False, 0.3)
    assert daemon.ask("phrases")["phrases"] == ["Música, por favor", "<b>x</b>"]


def test_a_reload_keeps_the_text_and_a_bad_one_keeps_the_old_config(daemon, tmp_path):
    text = daemon.ask("status")["text"]
    write_config(tmp_path, spelling={"language": "de"})
    daemon.process.send_signal(signal.SIGHUP)
    assert daemon.wait_for(lambda status: status["language"] == "de")["text"] == text
    for sections, cause in (
        ({"spelling": {"langauge": "es"}}, "did you mean 'language'"),
        ({"headset": {"board": "cytron"}}, "cytron"),
        ({"spelling": {"model": "absent.lm"}}, "absent.lm"),
    ):
        write_config(tmp_path, **sections)
        daemon.process.send_signal(signal.SIGHUP)
        status = daemon.wait_for(lambda status, cause=cause: cause in " ".join(status["advice"]))
        assert (status["language"], status["text"]) == ("de", text)


def test_a_service_starts_on_its_last_good_config(tmp_path):
    service = {"env": os.environ | {"STATE_DIRECTORY": str(tmp_path / "data")}}
    daemon = Daemon(tmp_path, spelling={"language": "es"})
    daemon.start(**service).stop()
    write_config(tmp_path, headset={"board": "cytron"})
    with daemon.start(**service):
        status = daemon.ask("status")
    assert status["language"] == "es"
    assert "cytron" in status["advice"][0]
    assert "cytron" in refusal_of("run", "--config", daemon.config)


def test_bad_requests_get_one_line_and_change_nothing(daemon):
    for words, cause in (
        (["puase"], "did you mean 'pause'"),
        (["brightness", "loud"], "0.05 to 1"),
        (["brightness", "nan"], "0.05 to 1"),
        (["profile", "../other"], "cannot name a profile"),
        (["study", "no-such-protocol"], "no-such-protocol"),
    ):
        assert cause in refusal_of("ctl", *words, "--socket", daemon.socket)
    assert "already running" in refusal_of("run", "--config", daemon.config)
    assert daemon.ask("status")["brightness"] == 0.8


def test_ctl_says_so_when_nothing_runs(tmp_path):
    assert "does not answer" in refusal_of("ctl", "status", "--socket", tmp_path / "absent")
