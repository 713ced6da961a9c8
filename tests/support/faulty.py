"""Work that kills or hangs its process, as the CAD kernel can."""

import ctypes
import os
import time

from cadmodels import Gerotor


def crash(request=None):
    os.abort()


def hang(request=None):
    """Sleep without letting any other Python thread run."""
    if os.name == "posix":
        ctypes.PyDLL(None).sleep(600)
    time.sleep(600)


class Faulty(Gerotor):
    """A gerotor whose name says what happens when its parts are made."""

    def _parts(self):
        {"crash": crash, "hang": hang, "raise": lambda: 1 / 0}[self.name]()
