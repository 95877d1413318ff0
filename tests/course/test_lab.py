"""Real servers, started by people who have Jupyter settings of their own."""

import json
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.browser.lab import serve
from tests.course.saving_hooks import SIGNING_HOOK, assert_both_hooks_ran, notebook_with_a_widget

FIRST = "00_start_here.ipynb"
NEWS = "@jupyterlab/apputils-extension:notification"
FOLDER_SETTINGS = """
c.ServerApp.root_dir = c.ServerApp.preferred_dir = {elsewhere!r}
c.FileContentsManager.root_dir = {elsewhere!r}
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def ask(server, path, put=None):
    request = urllib.request.Request(
        server["url"] + path,
        data=put and json.dumps(put).encode(),
        headers={"Authorization": f"token {server['token']}"},
        method="PUT" if put else "GET",
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
        return json.load(reply)


def opening_page(server):
    launcher = Path(server["launcher"]).name
    return (server["home"] / "jupyter_runtime_dir" / launcher).read_text()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home, elsewhere = tmp_path_factory.mktemp("home"), str(tmp_path_factory.mktemp("elsewhere"))
    config = home / "jupyter_config_dir"
    write(
        config / "jupyter_server_config.py",
        SIGNING_HOOK + FOLDER_SETTINGS.format(elsewhere=elsewhere),
    )
    write(config / "jupyter_notebook_config.py", f"c.NotebookApp.notebook_dir = {elsewhere!r}")
    spec = {"argv": ["/removed/python"], "display_name": "Old", "language": "python"}
    for name in ("python3", "theirs"):
        write(home / "jupyter_data_dir" / "kernels" / name / "kernel.json", json.dumps(spec))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PREFER_ENV_PATH", "0")  # as when someone else owns the environment
        with serve(home, {"apputils-extension/notification": {"fetchNews": "true"}}) as details:
            yield details | {"home": home}


def test_lesson_0_opens_whichever_folder_their_settings_name(server):
    assert f"/lab/tree/{FIRST}" in opening_page(server)
    assert ask(server, f"api/contents/{FIRST}?content=0")["type"] == "notebook"


def test_their_saving_hook_and_ours_both_run(server):
    ask(server, "api/contents/mine.ipynb", put=notebook_with_a_widget())
    assert_both_hooks_ran(ask(server, "api/contents/mine.ipynb")["content"])


def test_python3_is_this_environment_and_their_other_kernels_stay(server):
    kernels = ask(server, "api/kernelspecs")["kernelspecs"]
    assert kernels["python3"]["spec"]["argv"][0] == sys.executable
    assert kernels["theirs"]["spec"]["argv"] == ["/removed/python"]


def test_news_is_off_by_default_and_theirs_to_turn_on(server):
    news = ask(server, f"lab/api/settings/{NEWS}")
    assert news["schema"]["properties"]["fetchNews"]["default"] == "false"
    assert news["settings"]["fetchNews"] == "true"


def test_a_root_given_as_a_flag_and_their_own_default_for_news_hold(tmp_path):
    defaults = tmp_path / "jupyter_config_dir" / "labconfig" / "default_setting_overrides.json"
    write(defaults, json.dumps({NEWS: {"fetchNews": "true"}}))
    with serve(tmp_path, flags=["--notebook-dir", str(tmp_path)]) as server:
        lesson = f"mes%20le%C3%A7ons/{FIRST}"
        assert f"/lab/tree/{lesson}" in opening_page(server | {"home": tmp_path})
        assert ask(server, f"api/contents/{lesson}?content=0")["type"] == "notebook"
        news = ask(server, f"lab/api/settings/{NEWS}")
        assert news["schema"]["properties"]["fetchNews"]["default"] == "true"
