"""`python -m piimr` is the same as the `piimr` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
