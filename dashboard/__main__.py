"""`python -m dashboard`, which is the same as `python -m turnback`."""

from turnback.__main__ import start

if __name__ == "__main__":
    start()
