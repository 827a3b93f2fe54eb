"""Branches of steady flows: continuation in the viscosity, folds and bifurcations."""

from __future__ import annotations

from typing import NamedTuple

from . import _raw as raw
from ._arrays import position
from .context import Member
from .enums import Bifurcation, DiagramQuantity
from .flow import Flow


class DiagramPoint(NamedTuple):
    """A steady flow, with its least stable 2D mode. `stable` is None where that is not known.

    `previous` is the index of the point that it was reached from. At a pitchfork, `gap` is the relative
    distance by which the branches miss each other.
    """

    branch: int
    previous: int | None
    event: Bifurcation
    stable: bool | None
    viscosity: float
    growth: float
    frequency: float
    gap: float


class Diagram(Member):
    """The steady flows that are connected to `flow`, as far as this viscosity, as a sequence of points.

    It follows the flow round folds, and each branch that crosses it. The points come branch by branch.
    """

    _free = raw.diagram_free

    def __init__(self, flow: Flow, viscosity: float) -> None:
        raw.diagram_compute(flow, viscosity, self)

    def __len__(self) -> int:
        return raw.diagram_point_count(self)

    def __getitem__(self, point: int) -> DiagramPoint:
        point = position("point", point, len(self))
        previous, stable = raw.diagram_previous(self, point), raw.diagram_is_stable(self, point)
        figures = {each.name.lower(): raw.diagram_value(self, point, each) for each in DiagramQuantity}
        return DiagramPoint(branch=raw.diagram_branch(self, point),
                            previous=None if previous < 0 else previous,
                            event=Bifurcation(raw.diagram_event(self, point)),
                            stable=None if stable < 0 else bool(stable), **figures)

    def flow(self, point: int) -> Flow:
        """The flow of a point."""
        return Flow._make(raw.diagram_flow, self, position("point", point, len(self)))

    def __repr__(self) -> str:
        return self._describe(points=len(self))
