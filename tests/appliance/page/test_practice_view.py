"""The therapist's view of practice, in Chromium, in front of the running speller."""

import csv

import pytest
from playwright.sync_api import expect

from lumispell.lab.users.goal import Goal
from tests.support.commands import lumispell


@pytest.mark.slow
def test_a_line_is_set_followed_scored_and_saved(phone, bedside):
    phone.goto(f"{bedside.site.url}/#practice")
    expect(phone.get_by_text("Nothing has been practised yet.")).to_be_visible()
    phone.get_by_label("Lines to copy").fill("=I")
    phone.get_by_role("button", name="Start practice").tap()
    expect(phone.locator("#practice-wanted")).to_have_text("i")
    bedside.viewer.wish = Goal("i\n")
    expect(phone.locator("#practice-sessions tr")).to_contain_text("Lines: 1 of 1")
    bedside.viewer.wish = Goal()
    with phone.expect_download() as saving:
        phone.get_by_role("button", name="Save as a spreadsheet").tap()
    (line,) = csv.DictReader(saving.value.path().read_text("utf-8-sig").splitlines())
    assert (line["wanted"], line["finished"]) == ("i", "1")
    printed = lumispell("ctl", "practice-history", "--config", bedside.daemon.config).stdout
    assert f"of {line['selections']} selections right, 1 of 1 lines" in printed
    assert bedside.daemon.ask("practice-stop")["text"] == "i would like "
