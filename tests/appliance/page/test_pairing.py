import re
import shutil
import stat
from pathlib import Path

import pytest
import segno

from lumispell.appliance.page.http_messages import RefusedError
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.pairing import CODE_SECONDS, CODES_AN_HOUR, TRIES, Pairing

SAMPLE = Path(__file__).parents[2] / "fixtures/v1/paired-devices.json"
SAMPLE_TOKEN = "6ZbSf-VCFZp2_uwWPOtzBT5cmbrBTnvsREAko5Tta5A"


class Bedside:
    def __init__(self):
        self.now, self.shown = 0.0, []
        self.pairing = Pairing(self.shown.append, lambda: self.now)

    def new_code(self):
        self.pairing.offer("http://speller.test")
        return re.sub(r"\D", "", self.shown[-1]["text"])


@pytest.fixture
def bedside():
    return Bedside()


def test_a_code_works_once_however_it_is_spaced_and_then_leaves_the_screen(bedside):
    code = bedside.new_code()
    square = segno.make_qr(f"http://speller.test/#pair={code}").matrix
    assert bedside.shown[-1]["code"] == [list(row) for row in square]
    bedside.pairing.redeem(f" {code[:4]}-{code[4:]} ")
    assert bedside.shown[-1] is None
    with pytest.raises(RefusedError, match="no code"):
        bedside.pairing.redeem(code)


def test_wrong_tries_use_a_code_up(bedside):
    code = bedside.new_code()
    for _ in range(TRIES):
        with pytest.raises(RefusedError, match="not the code"):
            bedside.pairing.redeem(code[:-1])
    with pytest.raises(RefusedError, match="no code"):
        bedside.pairing.redeem(code)


def test_with_no_code_or_an_old_one_nothing_pairs(bedside):
    with pytest.raises(RefusedError):
        bedside.pairing.redeem("")
    code = bedside.new_code()
    bedside.now += CODE_SECONDS + 1
    with pytest.raises(RefusedError):
        bedside.pairing.redeem(code)


def test_codes_are_rationed(bedside):
    assert len({bedside.new_code() for _ in range(CODES_AN_HOUR)}) == CODES_AN_HOUR
    with pytest.raises(RefusedError, match="too many"):
        bedside.new_code()
    bedside.now += 3600
    bedside.pairing.redeem(bedside.new_code())


def test_a_device_is_remembered_privately_and_without_its_token(tmp_path):
    devices = PairedDevices(tmp_path)
    token = devices.add("Ward\n tablet")
    assert devices.save() == ""
    assert PairedDevices(tmp_path).holder_of(token).name == "Ward tablet"
    assert PairedDevices(tmp_path).holder_of(devices.all[0].digest) is None
    file = tmp_path / SAMPLE.name
    assert token not in file.read_text()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_a_disk_that_refuses_costs_only_the_memory_of_it(tmp_path):
    (tmp_path / "file").touch()
    devices = PairedDevices(tmp_path / "file" / "folder")
    token = devices.add("Phone")
    assert "until a restart" in devices.save()
    assert devices.holder_of(token)


def test_the_first_version_of_the_file_opens_and_cut_short_lets_nobody_in(tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    assert PairedDevices(tmp_path).holder_of(SAMPLE_TOKEN).name == "Phone"
    whole = SAMPLE.read_bytes().rstrip()
    for length in range(len(whole)):
        (tmp_path / SAMPLE.name).write_bytes(whole[:length])
        assert PairedDevices(tmp_path).all == ()
