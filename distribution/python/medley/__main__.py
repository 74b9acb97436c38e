"""The command line, as `medley` and as `python -m medley`."""

import os
import sys

from medley._errors import MedleyError
from medley._launcher import environment, launcher


def main() -> None:
    try:
        command = [*launcher(), *sys.argv[1:]]
    except MedleyError as error:
        sys.exit(f"medley: {error}")
    if os.name == "nt":
        # There, exec would return to the shell at once.
        import subprocess
        sys.exit(subprocess.call(command))
    os.execve(command[0], command, environment())


if __name__ == "__main__":
    main()
