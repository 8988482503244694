"""The tool gpubim, as the wheel holds it."""

import os
import signal
import subprocess
import sys

from ._worker import TOOL


def main() -> int:
    """Runs the tool with this program's arguments, and returns its exit code."""
    arguments = [str(TOOL), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(TOOL, arguments)

    # The tool gets Ctrl-C from the console too, and must have the time to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(arguments)


if __name__ == "__main__":
    sys.exit(main())
