"""Makes .venv on first use, and runs Python in it. Any Python 3 can start this."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
_IS_RECENT = "import sys; sys.exit(sys.version_info < (3, 11))"
_OTHER_PYTHONS = ["python3", "python3.14", "python3.13", "python3.12", "python3.11", "python"]


def _succeeds(*command: object) -> bool:
    try:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0
    except OSError:
        return False


def _require(*command: object) -> None:
    if status := subprocess.call(list(map(str, command)), cwd=ROOT, stdout=sys.stderr):
        sys.exit(status)


def _make_venv() -> None:
    for candidate in [os.environ.get("PYTHON", sys.executable), *_OTHER_PYTHONS]:
        if _succeeds(candidate, "-c", _IS_RECENT):
            _require(candidate, "-m", "venv", "--clear", VENV)
            return
    sys.exit("chartgen needs Python 3.11 or newer. Install it, or name it in PYTHON.")


def install(extra: str = "") -> None:
    """Runs pip only when pyproject.toml has changed or the checkout has moved."""
    stamp = VENV / f"installed-{extra or 'base'}"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not _succeeds(PYTHON, "-m", "pip", "--version"):
        _make_venv()
    print("Installing chartgen into .venv ...", file=sys.stderr)
    _require(
        PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".[{extra}]" if extra else "."
    )
    stamp.write_text(wanted)


def run(*arguments: str, extra: str = "", folder: "Path | None" = None) -> None:
    """Become the environment's Python, with these arguments and then the script's own."""
    install(extra)
    if folder:
        os.chdir(folder)
    command = [str(PYTHON), *arguments, *sys.argv[1:]]
    if os.name == "nt":  # there exec would return at once
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


if __name__ == "__main__":
    install(*sys.argv[1:])
