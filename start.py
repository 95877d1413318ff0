"""Set up a private environment on first use, then open the course or run its tests.

python start.py [DIR] [JupyterLab flags]
python start.py test [pytest flags]
python start.py copy|export ...
"""

# An old Python 3 must get as far as the version message, so: no f-strings, and plain annotations.
import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PYTEST = ["-m", "pytest", "--nbval", "--nbval-current-env"]
# Two workers, a file at a time and in order, so that the slow browser tests start first.
PYTEST += ["-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"]


def install(extras: str) -> None:  # A SyntaxError here means Python 2. Run: python3 start.py
    """Install unless a finished install of the same requirements, in the same place, is there."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    done = stamp.read_text().split() if stamp.exists() and PYTHON.exists() else []
    if done[:1] == [wanted] and (not extras or extras in done):
        return
    print("Installing into .venv. This takes a few minutes, once.", flush=True)
    stamp.unlink(missing_ok=True)
    # pip can take a half-copied package for a whole one, so an unfinished install starts afresh.
    reusable = done[:1] == [wanted]
    if not reusable and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    if subprocess.call([str(PYTHON), "-m", "pip", "install", "-q", "-e", "." + extras], cwd=ROOT):
        sys.exit("The install failed; pip's reason is above. Run this again to retry.")
    stamp.write_text(wanted + " " + extras)


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        found = sys.version.split()[0]
        sys.exit(
            "autoreg-lite needs Python 3.11 or newer, and this is " + found + ". See python.org."
        )
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call([str(PYTHON), *PYTEST, *arguments[1:]], cwd=ROOT)
    install("")
    if arguments[:1] not in (["lab"], ["copy"], ["export"]):
        arguments = ["lab", *arguments]
    process = subprocess.Popen([str(PYTHON), "-m", "autoreg_lite", *arguments])
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # JupyterLab gets it too, and asks whether to stop
            continue


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command to start again.")
