"""Opening the browser, without putting the token on its command line, where others can read it.

The browser is given a door instead: an address that leads to the real one once, for a short time.
It needs no file, which a confined browser or one on the Windows side of WSL could not read.
"""

import os
import secrets
import shutil
import sys
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

LIFETIME = 90.0
"""In seconds. A snap's first start is slow."""
_SOCKET_TABLES = (Path("/proc/net/tcp"), Path("/proc/net/tcp6"))
_ROOT = 0
"""It owns the relay from Windows to WSL, and could read the token anyway."""


class Door:
    def __init__(self) -> None:
        self.key = secrets.token_urlsafe(16)
        self._closes = 0.0

    def unlock(self) -> None:
        self._closes = time.monotonic() + LIFETIME

    def admits(self, key: str) -> bool:
        """The first who has the key, in time."""
        is_right = secrets.compare_digest(key.encode(), self.key.encode())
        if is_admitted := is_right and time.monotonic() < self._closes:
            self._closes = 0.0
        return is_admitted


def is_another_users(their_port: int, our_port: int) -> bool:
    """Whether Linux lists a connection to the workbench as another user's."""
    ports = f"{their_port:04X}", f"{our_port:04X}"
    for table in _SOCKET_TABLES:
        with suppress(OSError):
            for line in table.read_text().splitlines()[1:]:
                _, local, remote, _, _, _, _, owner, *_ = line.split()
                if (local[-4:], remote[-4:]) == ports and int(owner) not in (os.getuid(), _ROOT):
                    return True
    return False


def open_browser(address: str) -> None:
    """It may not return until the browser is closed."""
    is_wsl = "WSL_DISTRO_NAME" in os.environ and "BROWSER" not in os.environ
    if is_wsl and (opener := shutil.which("wslview") or shutil.which("explorer.exe")):
        webbrowser.GenericBrowser(opener).open(address)  # Explorer's status means nothing
    elif not webbrowser.open(address):
        print("No browser could be started. Open the address above in one.", file=sys.stderr)
