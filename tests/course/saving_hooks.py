"""Someone else's pre-save hook, and a notebook that shows whether it and ours both ran."""

import nbformat

from autoreg_lite.teaching.saving import WIDGET_VIEW, WITH_PICTURE

SIGNING_HOOK = """
def sign(model, **_):
    model["content"]["metadata"]["signed"] = True

c.ContentsManager.pre_save_hook = sign
"""


def notebook_with_a_widget():
    data = {"text/plain": "a picture", WIDGET_VIEW: {"model_id": "1"}}
    output = nbformat.v4.new_output("display_data", data, metadata=WITH_PICTURE)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=[output])])
    return {"type": "notebook", "content": notebook}


def assert_both_hooks_ran(saved):
    assert saved["metadata"]["signed"]
    assert saved["cells"][0]["outputs"][0]["data"] == {"text/plain": "a picture"}
