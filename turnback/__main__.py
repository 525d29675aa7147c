"""The entry point of `turnback` and `python -m turnback`."""

import sys

INTERRUPTED = 130


def start() -> None:
    # The import is inside, so that Ctrl-C is quiet while the libraries load too.
    try:
        from turnback.cli import main

        main()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


if __name__ == "__main__":
    start()
