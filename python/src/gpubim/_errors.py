"""The exceptions and warnings, which carry the tool's messages."""

import sys
import warnings
from pathlib import Path
from types import FrameType


class Error(Exception):
    """GpuBim could not do what was asked. This class itself stands for a file that could not be written, or a crash."""


class InputError(Error, ValueError):
    """A scene, a file or an option is wrong. The message names the cause and the cure."""


class DeviceError(Error, RuntimeError):
    """The device is absent or has failed, or the problem does not fit in its memory."""


class GpuBimWarning(UserWarning):
    """Something about the input or the result deserves a look, such as a mesh that was repaired."""


class ToleranceWarning(GpuBimWarning):
    """The tolerance was not met. The result is the best that was found, and has its own error estimate."""


def warn(warning: GpuBimWarning) -> None:
    """Issues a warning at the line that called this package."""
    package = Path(__file__).parent
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and Path(frame.f_code.co_filename).parent == package:
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)
