"""The lessons in Voilà: every control live, with no code to see or to run."""

import os
import threading
import webbrowser
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from voila.app import Voila as StockVoila

from ..teaching.kernel import FOLDER_VARIABLE
from .editions import without_editing
from .environment import jupyter_environment
from .lessons import is_folded, lesson_paths, read_lesson


def open_reading_view(folder: Path, flags: list[str], solutions: bool) -> int:
    """Serve the shipped lessons until stopped. Progress goes in `folder`. `flags` are Voilà's."""
    with jupyter_environment() as scratch:
        (pages := scratch / "lessons").mkdir()
        for path in lesson_paths():
            way = f"To do it, run `python start.py` (or `autoreg-lite lab`) and open `{path.name}`."
            lesson = without_editing(read_lesson(path, solutions), way)
            lesson.cells = list(with_code_in_folds(lesson.cells))
            lesson.metadata["title"] = lesson.cells[0].source.splitlines()[0][2:]
            lesson.cells[0].source += f"\n\n{_PAGE_STYLE}"
            nbformat.write(lesson, pages / path.name)
        os.environ[FOLDER_VARIABLE] = str(folder)
        Voila.launch_instance([str(pages), *flags])
    return 0


def with_code_in_folds(cells: Iterable[Any]) -> Iterator[Any]:
    """Voilà hides all code, but the text speaks of the cells that a notebook leaves in sight."""
    for cell in cells:
        if cell.cell_type == "code" and not is_folded(cell):
            yield nbformat.v4.new_markdown_cell(
                "<details><summary>The code for what follows</summary>\n\n"
                f"```python\n{cell.source}\n```\n\n</details>"
            )
        yield cell


_PAGE_STYLE = (
    "<style>#rendered_cells, .jp-Notebook .jp-Cell { max-width: 900px; margin: 0 auto }"
    " .jp-RenderedMarkdown .highlight { margin: 0.7em 0 }</style>"
)


class Voila(StockVoila):
    """Asks for a token, which Voilà alone does not, and opens on the first lesson.

    It keeps its parent's name because Jupyter files flags and settings under the class's name.
    """

    def initialize(self, argv: list[str] | None = None) -> None:
        self.auto_token = True
        super().initialize(argv)

    @property
    def display_url(self) -> str:
        token = self.identity_provider.token
        page = f"voila/render/{lesson_paths()[0].name}" + f"?token={token}" * bool(token)
        return f"{self.connection_url.rstrip('/')}/{page}"

    def launch_browser(self) -> None:
        # Through a private file, as a command line would show the token to other users.
        launcher = Path(self.connection_dir, "open.html")
        launcher.write_text(
            f'<meta http-equiv="refresh" content="0;url={escape(self.display_url)}">'
        )
        threading.Thread(target=webbrowser.open, args=[launcher.as_uri()]).start()
