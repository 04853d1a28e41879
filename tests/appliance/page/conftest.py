from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.support.pages import MARKUP, PHONE, Bedside, chromium

expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def phone(browser):
    """Fails the test if a script goes wrong, or the page reaches for anything but itself."""
    with browser.new_context(**PHONE) as context:
        page, errors = context.new_page(), []
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda line: "Content Security" in line.text and errors.append(line))
        yield page
    assert errors == []


@pytest.fixture(scope="module")
def bedside(tmp_path_factory):
    with ExitStack() as stack:
        yield Bedside(tmp_path_factory.mktemp("bedside"), stack, said=[MARKUP])
