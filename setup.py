"""Has CMake build the module and the program for pip. CMAKE_ARGS in the environment goes to CMake."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        for tools, package in ((["cmake"], "cmake"), ([os.getenv("CXX", "c++")], "g++"),
                               (["ninja", "make"], "make")):
            if not any(shutil.which(shlex.split(tool)[0]) for tool in tools):
                sys.exit(f"entcap needs {tools[-1]}. On Debian or Ubuntu: "
                         f"sudo apt-get install {package}")
        folder = Path(self.build_temp).resolve()
        package_folder = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        jobs = os.getenv("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
        for arguments in (
            ["-S", ROOT, "-B", folder, "-G", "Ninja" if shutil.which("ninja") else "Unix Makefiles",
             "-DENTCAP_PYTHON=ON", "-DENTCAP_BUILD_TESTS=OFF", "-DENTCAP_INSTALL=OFF",
             f"-DPython_EXECUTABLE={sys.executable}", *shlex.split(os.getenv("CMAKE_ARGS", ""))],
            ["--build", folder, "--parallel", jobs],
            ["--install", folder, "--component", "python", "--prefix", package_folder, "--strip"],
        ):
            if subprocess.run(["cmake", *map(str, arguments)]).returncode != 0:
                sys.exit("entcap was not built: CMake says why above")

    def copy_extensions_to_source(self) -> None:
        """An editable install gets the program too."""
        super().copy_extensions_to_source()
        self.copy_tree(os.path.join(self.build_lib, "entcap/bin"), str(ROOT / "python/entcap/bin"))


setup(
    version=re.findall(r"entcap VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[0],
    ext_modules=[Extension("entcap._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    # CMake builds one level below the sources, as in a checkout, so that ccache can serve both.
    options={"build": {"build_base": "build-pip",
                       "build_temp": f"build-pip-{sys.implementation.cache_tag}"}},
)
