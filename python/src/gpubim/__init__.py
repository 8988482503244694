"""Capacitances, forces and torques of charged conductors, down to near contact.

    >>> import gpubim
    >>> result = gpubim.pair(kappa=4, psi=45, separation=0.01, charges=(1, 2))
    >>> result.forces[1].round(4)
    array([-2.2118,  0.    ,  0.1429])

Each function runs the command of the tool gpubim that has its name. Its keywords are that command's flags, and its result has
the fields of that command's JSON, in snake case and as NumPy arrays. The manual's page is docs/python.md.
"""

from importlib.metadata import version as _version

from ._commands import collect, delta, devices, inspect, pair, solve, sweep, tabulate
from ._errors import DeviceError, Error, GpuBimWarning, InputError, ToleranceWarning
from ._records import Record, Records
from ._results import ContactConstants, ErrorEstimate, Solution, SweepResults
from ._tables import Interactions, Table
from ._worker import release

__version__ = _version(__name__)

__all__ = [
    "ContactConstants",
    "DeviceError",
    "Error",
    "ErrorEstimate",
    "GpuBimWarning",
    "InputError",
    "Interactions",
    "Record",
    "Records",
    "Solution",
    "SweepResults",
    "Table",
    "ToleranceWarning",
    "collect",
    "delta",
    "devices",
    "inspect",
    "pair",
    "release",
    "solve",
    "sweep",
    "tabulate",
]
