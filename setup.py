"""Lets pip build the shared library with make, and put it beside the module."""

import os
import re
import subprocess
from pathlib import Path

from setuptools import Distribution, setup  # type: ignore[import]
from setuptools.command.build_py import build_py  # type: ignore[import]

LIBRARY = "build/libinvheat.so.0"


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        subprocess.run(["make", f"-j{os.cpu_count() or 1}", LIBRARY], check=True)
        self.copy_file(LIBRARY, str(Path(self.build_lib, "invheat")))


class PlatformDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


Path("build").mkdir(exist_ok=True)
setup(version=re.findall(r'IH_VERSION "(.*)"', Path("tool/version.h").read_text())[0],
      cmdclass={"build_py": BuildWithLibrary}, distclass=PlatformDistribution,
      options={"build": {"build_base": "build/python"}, "egg_info": {"egg_base": "build"}})
