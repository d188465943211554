"""The `constacyclic` command."""

import os
import signal
import sys
import sysconfig

from . import _native


def main() -> None:
    """Run the command with the arguments of this process."""
    # The command has its own ways with Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    script = sys.argv[0] if __name__ != "__main__" else os.path.join(sysconfig.get_path("scripts"), "constacyclic")
    sys.exit(_native.run_command([os.path.abspath(script), *sys.argv[1:]]))


if __name__ == "__main__":
    main()
