"""The bulbcheck command."""

import os
import sys

from ._errors import BulbcheckError
from ._program import command_line, environment


def main() -> None:
    """Node takes this process's place, so signals and exit codes are the program's own."""
    try:
        words = command_line(sys.argv[1:])
    except BulbcheckError as error:
        print(error, file=sys.stderr)
        sys.exit(3)
    os.execve(words[0], words, environment())


if __name__ == "__main__":
    main()
