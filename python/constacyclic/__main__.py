"""The `constacyclic` command."""

import os
import signal
import sys

from . import _native


def main() -> None:
    """Run the command with the arguments of this process."""
    # The command has its own ways with Ctrl-C, unless that is to be ignored.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Run as a module, there may be no script, and where pip puts one depends on its options.
    program = [sys.executable, "-m", "constacyclic"] if __name__ == "__main__" else [os.path.abspath(sys.argv[0])]
    sys.exit(_native.run_command(program, sys.argv[1:]))


if __name__ == "__main__":
    main()
