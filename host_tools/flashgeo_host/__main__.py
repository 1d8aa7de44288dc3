"""`python -m flashgeo_host` is the `flashgeo` command."""

import sys

from ._cli import main

sys.exit(main())
