"""Saved notebooks hold pictures, not widgets: without its kernel a widget is only an error.

An output's stand-in is sent once, when it is shown, and sending another would rebuild the widget
under the reader's hand. So the kernel leaves later ones in Jupyter's runtime folder, where the
server finds them when it saves.
"""

import json
import re
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_runtime_dir

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
#: Output metadata that marks a widget of ours, which comes with a picture or text to stand in.
WITH_PICTURE = {"autoreg_lite": {"stand_in": True}}
_KEEP_SECONDS = 7 * 24 * 3600  # a notebook can be saved long after its kernel has gone


def drop_widget_views(notebook: Any) -> None:
    """Leave our widgets' stand-ins to be shown. Nothing else in the notebook is touched."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if WITH_PICTURE.items() <= output.get("metadata", {}).items():
                view = output.get("data", {}).pop(WIDGET_VIEW, None)
                with suppress(OSError, ValueError, TypeError, KeyError):  # then the first will do
                    output["data"].update(json.loads(_path(view["model_id"]).read_bytes()))


def before_save(model: dict[str, Any], **_: Any) -> None:
    """A Jupyter pre-save hook, so that a learner's own copy reopens with its pictures."""
    if model.get("type") == "notebook" and model.get("content"):
        drop_widget_views(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # The pre_save_hook setting holds only one hook, and that one is the user's.
    server.contents_manager.register_pre_save_hook(before_save)


def leave_stand_in(widget_id: str, data: dict[str, Any]) -> None:
    with suppress(OSError):
        _prepare_folder()
        draft = _path(widget_id).with_suffix(".part")
        draft.write_text(json.dumps(data))
        draft.replace(_path(widget_id))


def _path(widget_id: str) -> Path:
    if not re.fullmatch("[0-9a-f]{32}", widget_id):  # it comes from a notebook
        raise ValueError(f"{widget_id!r} is not a widget's id.")
    return _folder() / f"{widget_id}.json"


def _folder() -> Path:
    return Path(jupyter_runtime_dir(), "autoreg-lite")


@cache
def _prepare_folder() -> None:
    _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    for path in _folder().iterdir():
        if path.stat().st_mtime < time.time() - _KEEP_SECONDS:
            path.unlink(missing_ok=True)
