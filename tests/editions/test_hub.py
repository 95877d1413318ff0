import nbformat
import pytest
from playwright.sync_api import expect

from autoreg_lite.course.lessons import lesson_paths, read_lesson
from tests.browser.lab import Tab
from tests.course.saving_hooks import SIGNING_HOOK, assert_both_hooks_ran, notebook_with_a_widget
from tests.editions.hosting import hub, wait_for

pytestmark = pytest.mark.slow


def log_in(browser, url, name):
    tab = Tab(page := browser.new_context().new_page(), None)
    page.goto(url)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill("any")
    page.get_by_role("button", name="Sign in").click()
    return tab


def test_as_shipped_it_admits_nobody(tmp_path, browser):
    with hub(tmp_path) as running:
        page = browser.new_page()
        assert page.goto(running.url + "hub/spawn").status >= 400
        reply = page.request.post(running.url + "hub/login", form={"username": "root"})
        assert reply.status >= 400 and running.call("GET", "hub/api/users") == (200, [])


def test_each_learner_has_their_own_course(tmp_path, browser):
    first = "autoreg-lessons/00_start_here.ipynb"
    with hub(tmp_path, ["one", "two"]) as running:
        expect(log_in(browser, running.url, "three").page.locator("body")).to_contain_text(
            "Invalid"
        )
        tab = log_in(browser, running.url, "one")
        tab.wait_until_ready()
        expect(tab.notebook.locator("h1")).to_contain_text("Start here")
        tab.run_all(sum(cell.cell_type == "code" for cell in read_lesson(lesson_paths()[0]).cells))
        tab.notebook.get_by_role("link", name="Back to the top").click()
        expect(tab.cells.first.locator("canvas").first).to_be_visible()
        tab.page.mouse.move(700, 500)
        choice = tab.notebook.get_by_role("button", name="Neither")
        wait_for(lambda: tab.page.mouse.wheel(0, 300) or choice.is_visible())
        choice.click()
        wait_for((tmp_path / "one" / "autoreg-lessons" / "autoreg-progress.jsonl").exists)

        token = running.start("two")
        assert not list((tmp_path / "two").glob("*/*.jsonl"))
        assert "Worked solution" not in (tmp_path / "two" / first).read_text(encoding="utf-8")
        assert running.call("GET", "user/two/api/contents", token=token)[0] == 200
        assert running.call("GET", "user/one/api/contents", token=token)[0] == 403
        assert tab.page.goto(running.url + "user/two/lab").status in (403, 404)

        # As after an update: the learner's lesson differs from the shipped one, and another is new.
        running.call("DELETE", "hub/api/users/two/server")
        wait_for(lambda: not running.call("GET", "hub/api/users/two")[1]["servers"])
        nbformat.write(nbformat.v4.new_notebook(), tmp_path / "two" / first)
        theirs = (tmp_path / "two" / first).read_bytes()
        (added := tmp_path / "two" / "autoreg-lessons" / "09_assumptions.ipynb").unlink()
        running.start("two")
        assert (tmp_path / "two" / first).read_bytes() == theirs and added.exists()


def test_a_saving_hook_of_the_site_runs_beside_ours(tmp_path):
    (settings := tmp_path / "one" / ".jupyter").mkdir(parents=True)
    (settings / "jupyter_server_config.py").write_text(SIGNING_HOOK)
    with hub(tmp_path, ["one"]) as running:
        token, path = running.start("one"), "user/one/api/contents/mine.ipynb"
        assert running.call("PUT", path, notebook_with_a_widget(), token)[0] == 201
        assert_both_hooks_ran(running.call("GET", path, token=token)[1]["content"])


def test_an_idle_server_is_stopped(tmp_path):
    impatient = 'c.JupyterHub.services[0]["command"][-1:] = ["--timeout=8", "--cull-every=1"]'
    with hub(tmp_path, ["one"], impatient) as running:
        running.start("one")
        wait_for(lambda: not running.is_running("one"), 60)
        assert "Culling server one" in (tmp_path / "hub.log").read_text()
