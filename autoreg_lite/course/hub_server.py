"""One learner's server on a JupyterHub: `python -m autoreg_lite.course.hub_server`.

It runs as the learner, so their lessons are made in their own home folder, and belong to them.
"""

import sys
from pathlib import Path

from .cli import DEFAULT_FOLDER
from .environment import jupyter_environment
from .lab import prepare_lab
from .lessons import copy_lessons, lesson_paths


def main() -> int:
    from jupyterhub.singleuser import main as serve

    folder = Path.home() / DEFAULT_FOLDER
    try:
        list(copy_lessons(folder, solutions=False))
    except OSError as error:  # a full disk must not keep a learner from the work they have
        print(f"autoreg-lite: cannot add lessons to {folder}: {error}", file=sys.stderr)
    sys.argv[1:1] = [
        f"--ServerApp.root_dir={folder if folder.is_dir() else folder.parent}",
        f"--ServerApp.default_url=/lab/tree/{lesson_paths()[0].name}",
        f"--LabApp.default_url=/lab/tree/{lesson_paths()[0].name}",
    ]
    with jupyter_environment() as settings:
        prepare_lab(settings)
        return serve() or 0


if __name__ == "__main__":
    sys.exit(main())
