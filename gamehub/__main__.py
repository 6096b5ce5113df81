"""``python -m gamehub`` is the ``gamehub`` command."""

import sys

from gamehub.cli.main import main

sys.exit(main())
