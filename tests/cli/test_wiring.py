import json
import subprocess

import pytest

from tests.support.commands import LUMISPELL, refusal_of
from tests.support.kit import Builder
from tests.support.simavr import EmulatedBox


@pytest.mark.slow
def test_a_builder_who_follows_the_words_passes_every_check(tmp_path):
    with EmulatedBox(tmp_path / "box") as box:
        command = [*LUMISPELL, "wiring", "--json", "--port", box.link]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, text=True, **pipes) as process:
            for line in process.stderr:
                if "reason: lease" not in line:  # logged when a busy machine stalls
                    Builder(box).follow(line)
            result = json.load(process.stdout)
    assert result["checks"] == {"select": True, "ok": True, "stop": True, "release": True}
    assert (len(result["sensed"]), process.returncode) == (1, 0)


def test_a_missing_box_is_refused(tmp_path):
    assert "there is no Arduino at" in refusal_of("wiring", "--port", tmp_path / ("long" * 99))
