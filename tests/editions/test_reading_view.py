import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from autoreg_lite.course.editions import is_for_the_reader_to_write, without_editing
from autoreg_lite.course.lessons import lesson_paths, read_lesson
from tests.editions.hosting import free_port, wait_for


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_the_text_is_true_without_jupyterlab(path):
    to_write = sum(map(is_for_the_reader_to_write, read_lesson(path).cells))
    cells = without_editing(read_lesson(path), "THE WAY").cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert text.count("THE WAY") == to_write > 0
    assert (
        re.findall(
            r"Run All|set-up cell|Shift\+Enter|[Rr]un (?:the|this|that) (?:next )?cell|\?\?`", text
        )
        == []
    )


@pytest.mark.slow
def test_read_is_live_at_once_and_behind_a_token(browser, tmp_path):
    command = [sys.executable, "-m", "autoreg_lite", "read", str(tmp_path / "mine")]
    log = tmp_path / "log"
    with log.open("w") as file:
        flags = ["--no-browser", f"--port={free_port()}"]
        process = subprocess.Popen([*command, *flags], stdout=file, stderr=file)
    try:
        url = wait_for(lambda: re.search(r"http://localhost\S+token=\w+", log.read_text()), 60)[0]
        page = browser.new_context().new_page()
        page.goto(url.partition("?")[0])
        assert "/login" in page.url
        page.goto(url)
        expect(page.locator(".ar-cell canvas").first).to_be_visible()
        expect(page.locator("mjx-container").first).to_be_attached()
        expect(page.locator("body")).not_to_contain_text(
            re.compile(r"Run All|@explore|import numpy")
        )
        listing = page.locator("details", has_text="dist.pmf[14]").locator("pre")
        expect(listing).to_be_hidden()
        page.locator("details", has_text="dist.pmf[14]").locator("summary").click()
        expect(listing).to_be_visible()
        explorer = page.locator(".ar-panel:has(.ar-frame)").first
        explorer.get_by_role("button", name="Neither").click()
        explorer.get_by_role("slider", name="average").press("End")
        expect(explorer.locator("img")).to_have_attribute("alt", re.compile("31.6"))
        assert "0/half" in (tmp_path / "mine" / "autoreg-progress.jsonl").read_text()
        page.get_by_role("link", name="1. Decimation").first.click()
        expect(page.locator("h1")).to_contain_text("Decimation")
    finally:
        process.terminate()
        process.wait(60)
