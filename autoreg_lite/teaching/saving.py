"""Saved notebooks hold pictures, not widgets: without its kernel a widget is only an error."""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
#: Output metadata that marks a widget of ours, which comes with a picture or text to stand in.
WITH_PICTURE = {"autoreg_lite": {"stand_in": True}}


def drop_widget_views(notebook: Any) -> None:
    """Leave our widgets' stand-ins to be shown. Nothing else in the notebook is touched."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if WITH_PICTURE.items() <= output.get("metadata", {}).items():
                output.get("data", {}).pop(WIDGET_VIEW, None)


def before_save(model: dict[str, Any], **_: Any) -> None:
    """A Jupyter pre-save hook, so that a learner's own copy reopens with its pictures."""
    if model.get("type") == "notebook" and model.get("content"):
        drop_widget_views(model["content"])
