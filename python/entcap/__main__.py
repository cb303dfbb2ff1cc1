"""Starts the program that the package carries: `entcap` and `python -m entcap`."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).with_name("bin") / "entcap"
    if not program.exists():
        sys.exit("entcap: this copy of the package has no program; install it with pip")
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, ["entcap", *sys.argv[1:]])


if __name__ == "__main__":
    main()
