"""Imports a library that Debian packages, which only the system's interpreter may be able to see."""
import importlib
import os
import sys

SYSTEM_PYTHON = "/usr/bin/python3"
NOT_INSTALLED = 77


def load(module, name):
    """Returns the module. Failing that, starts the script again under the system's interpreter."""
    try:
        return importlib.import_module(module)
    except ImportError:
        if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
            os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
        print(f"{name} is not installed", file=sys.stderr)
        sys.exit(NOT_INSTALLED)
