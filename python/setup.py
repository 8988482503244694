"""Builds the wheel, which holds the tool gpubim together with the .NET runtime that it needs."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import ExecError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before version 70.1, setuptools left this command to the package wheel.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent
PROPERTIES = REPOSITORY / "Directory.Build.props"

if not PROPERTIES.exists():
    raise SystemExit("gpubim is built from the whole repository; run pip on the folder python of a clone.")


class BuildWithTool(build_py):
    """Publishes the tool into the package."""

    def run(self):
        super().run()
        dotnet = shutil.which("dotnet")
        if dotnet is None:
            raise ExecError("building gpubim needs the .NET 10 SDK on the PATH; install it, or a wheel that was built elsewhere.")

        folder = Path(HERE / "src" if self.editable_mode else self.build_lib, "gpubim", "_tool").resolve()
        shutil.rmtree(folder, ignore_errors=True)
        publish = [dotnet, "publish", "src/GpuBim.Cli", "--configuration", "Release", "--output", str(folder)]
        settings = ["--self-contained", "--disable-build-servers"]
        if subprocess.run(publish + settings, cwd=REPOSITORY, check=False).returncode != 0:
            raise ExecError("dotnet could not publish the tool; its messages above give the cause.")


class PlatformWheel(bdist_wheel):
    """The wheel is for one system, and for any version of Python."""

    def get_tag(self):
        return "py3", "none", super().get_tag()[2]


class BinaryDistribution(Distribution):
    def has_ext_modules(self):
        return True


setup(
    version=ElementTree.parse(PROPERTIES).findtext(".//Version"),
    distclass=BinaryDistribution,
    cmdclass={"build_py": BuildWithTool, "bdist_wheel": PlatformWheel},
)
