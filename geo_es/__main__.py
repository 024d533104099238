"""Lets `python -m geo_es` stand in for `geo-es` where scripts are not on the PATH."""

import sys

from geo_es.cli.main import main

sys.exit(main())
