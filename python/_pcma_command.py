"""Starts the `pcma` command. It stands outside the package so as not to wait for NumPy."""

import os
import sys
from importlib.util import find_spec


def main() -> None:
    package = find_spec("pcma")
    for folder in (package and package.submodule_search_locations) or ():
        if os.path.isfile(program := os.path.join(folder, "pcma")):
            os.execv(program, [program, *sys.argv[1:]])
    sys.exit("pcma: the command is missing from the package; install it again")
