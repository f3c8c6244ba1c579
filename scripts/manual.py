"""Runs each command of the manual once, from the wheel with no extras: python -m scripts.manual

It makes a clean environment, so a library that only the tests install cannot hide a missing one.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FIRST_PAGES = ["README.md", "docs/inverting.md", "docs/wells.md"]
"""Later pages use their results."""
STAND_INS = {
    "field.toml": "format = 1\n",
    "samples.csv": (
        "well,top (ft),bottom (ft),tds\n"
        "water_well,130,160,700\n"
        "water_well,195,217,1800\n"
        "water_well,245,270,5500\n"
    ),
}
"""The files that the manual leaves to the reader."""
NEEDS_AN_EXTRA = "--scheduler"
"""A plain install refuses it, before it connects to anything."""
REFUSED = 2


def commands() -> Iterator[str]:
    pages = [ROOT / name for name in FIRST_PAGES] + sorted((ROOT / "docs").glob("*.md"))
    for page in dict.fromkeys(pages):
        for block in re.findall(r"^```\w*\n(.*?)^```", page.read_text("utf-8"), re.S | re.M):
            for line in block.replace("\\\n", "").splitlines():
                if found := re.match(r"(?:chartgen|scripts/run) ([^#]*)", line):
                    without_options = re.sub(r"\[.*?\]", "", found[1])  # those of a synopsis
                    yield " ".join(["chartgen", *without_options.split()])


def plain_install(folder: Path) -> dict[str, str]:
    """The variables of a shell in which `chartgen` is the wheel's."""
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables["PATH"] = os.pathsep.join([str(folder / "venv" / "bin"), os.environ["PATH"]])
    variables["CHARTGEN_CACHE"] = str(folder / "cache")
    subprocess.run(
        [folder / "venv" / "bin" / "pip", "install", "--quiet", *folder.glob("*.whl")],
        env=variables,
        check=True,
    )
    return variables


def lay_out(folder: Path) -> None:
    for name in ("configs", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    (folder / "logs").mkdir()
    shutil.copy(ROOT / "examples" / "water_well.las", folder / "logs")
    shutil.copy(ROOT / "examples" / "water_well.las", folder / "well.las")
    for name, text in STAND_INS.items():
        (folder / name).write_text(text, "utf-8")


def fault_of_server(command: str, folder: Path, variables: dict[str, str]) -> str:
    """It must print its address, and serve its page there."""
    words = [*command.split(), "--no-browser"]
    with subprocess.Popen(
        words, cwd=folder, env=variables, text=True, stdout=subprocess.PIPE
    ) as server:
        try:
            for line in server.stdout:
                if address := re.search(r"http://\S+", line):
                    opener = urllib.request.build_opener(
                        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
                    )
                    with opener.open(address[0], timeout=120) as page:
                        return "" if b"chartgen" in page.read() else "It served another page."
            return "It printed no address."
        finally:
            server.terminate()


def fault_of(command: str, folder: Path, variables: dict[str, str]) -> str:
    """Empty if it does what it should."""
    if command.startswith("chartgen workbench"):
        return fault_of_server(command, folder, variables)
    done = subprocess.run(
        command, shell=True, cwd=folder, env=variables, text=True, capture_output=True
    )
    if NEEDS_AN_EXTRA in command:
        is_right = done.returncode == REFUSED and "pip install" in done.stderr
    else:
        is_right = done.returncode == 0
    return "" if is_right else f"Exit status {done.returncode}\n{done.stderr}"


def main() -> None:
    faults = 0
    with tempfile.TemporaryDirectory() as name:
        variables = plain_install(Path(name))
        lay_out(folder := Path(name, "work"))
        for command in dict.fromkeys(commands()):
            print(command, flush=True)
            if fault := fault_of(command, folder, variables):
                print(fault, flush=True)
                faults += 1
    sys.exit(f"{faults} of the manual's commands failed." if faults else 0)


if __name__ == "__main__":
    main()
