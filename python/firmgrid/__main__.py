"""The `firmgrid` command: the compiled one, which replaces this process."""

import os
import signal
import sys
from pathlib import Path

from . import _core


def main() -> None:
    # Python ignores these, and the command would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(Path(_core.__file__).parent / "bin" / "firmgrid", ["firmgrid", *sys.argv[1:]])


if __name__ == "__main__":
    main()
