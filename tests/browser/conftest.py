import os

import pytest

from tests.browser.lab import CHROMIUM, chromium, serve, tab_on


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        reason = "the browser tests need `chromium` on the PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("jupyter")) as details:
        yield details


@pytest.fixture
def tab(browser, server):
    with tab_on(browser, server) as tab:
        yield tab
