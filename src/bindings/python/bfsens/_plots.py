"""Figures of results. Each function draws on Matplotlib's axes, from plain data."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import Array
from ._optional import require

Data = Mapping[str, Any]

LABELS = {"re": "Re", "beta": r"wavenumber $\beta$", "omega": r"angular frequency $\omega$",
          "amplitude": r"amplitude $\epsilon$", "growth": "growth rate", "frequency": "angular frequency",
          "s": "arc length", "value": "control"}
#: The view of a flow is cut to this many times its height, so that a long channel stays legible.
WIDEST_VIEW = 10


def label(key: str) -> str:
    return LABELS.get(key, key.replace("_", " "))


def objective_label(name: str) -> str:
    """Words for a text such as "drag:body". A number after the colon is no boundary, and stays."""
    return re.sub(r":(?=[^\W\d])", " on ", name)


def new_axes(size: tuple[float, float] | None = None) -> Any:
    return require("matplotlib.pyplot", "plot()").subplots(figsize=size, constrained_layout=True)[1]


def caption(data: Data, keys: Sequence[str]) -> str:
    symbols = {"re": "Re", "beta": r"$\beta$", "omega": r"$\omega$", "amplitude": r"$\epsilon$"}
    return ", ".join(f"{symbols.get(key, label(key))} = {data[key]:.4g}"
                     for key in keys if data.get(key) is not None)


def finish(axes: Any, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.locator_params(axis="x", nbins=6)
    axes.grid(True, alpha=0.3)
    if axes.get_legend_handles_labels()[0]:
        axes.legend()


def spectrum(axes: Any, eigenvalues: Sequence[Sequence[float]]) -> None:
    growth, frequency = np.array(eigenvalues, float).reshape(-1, 2).T
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.plot(frequency, growth, "o")
    finish(axes, label("frequency"), label("growth"))


def colour_bar(axes: Any, drawn: Any, text: str) -> None:
    axes.set(xlabel="x", ylabel="y", aspect="equal")
    axes.figure.colorbar(drawn, cax=axes.inset_axes([1.02, 0, 0.015, 1]), label=text)


def profile(axes: Any, columns: Mapping[str, Array]) -> None:
    """A wall control along x, or along the wall where x does not rise; of a force, the magnitude."""
    components = {name: values for name, values in columns.items() if name not in ("x", "y", "s")}
    if "s" not in columns:
        size = np.linalg.norm(list(components.values()), axis=0)
        colour_bar(axes, axes.scatter(columns["x"], columns["y"], c=size, s=12), "magnitude of the force")
        return

    along = "x" if np.all(np.diff(columns["x"]) > 0) else "s"
    for name, values in components.items():
        prefix = "" if len(components) == 1 else name
        if np.iscomplexobj(values):
            line, = axes.plot(columns[along], values.real, label=f"{prefix} real part".strip())
            axes.plot(columns[along], values.imag, "--", color=line.get_color(),
                      label=f"{prefix} imaginary part".strip())
        else:
            axes.plot(columns[along], values, label=prefix or None)
    finish(axes, label(along), "control")


def field(axes: Any, zeros: Sequence[Data], nodes: Array, cells: Array, u: Array) -> None:
    """u, the edge of reversed flow, and the zeros of the wall shear."""
    x, y = nodes.T
    largest = np.abs(u).max() or 1
    drawn = axes.tripcolor(x, y, cells, u, shading="gouraud", cmap="RdBu_r", vmin=-largest, vmax=largest)
    edge = -1e-6 * largest  # just below 0, which holds on every wall
    if u.min() < edge:
        axes.tricontour(x, y, cells, u, [edge], colors="k", linewidths=0.8, linestyles="solid")
    axes.plot([zero["x"] for zero in zeros], [zero["y"] for zero in zeros], "ko", markersize=4, clip_on=False)

    right = max([x.min() + WIDEST_VIEW * np.ptp(y), *(zero["x"] + np.ptp(y) for zero in zeros)])
    axes.set(xlim=(x.min(), min(right, x.max())), ylim=(y.min(), y.max()), facecolor="0.7")
    colour_bar(axes, drawn, "u")


def diagram(axes: Any, rows: Sequence[Data], x: str, y: str, y_label: str) -> None:
    """Branches are solid where they are stable, and dashed elsewhere."""
    runs: list[tuple[tuple[int, bool], list[Data]]] = []
    by_place = {row["_place"]: row for row in rows}
    for row in rows:
        if before := by_place.get(row["_previous"]):
            style = (row["branch"], bool((before if row["event"] else row)["stable"]))
            if not runs or runs[-1][0] != style:
                runs.append((style, [before]))
            runs[-1][1].append(row)

    for (branch, stable), run in runs:
        axes.plot([row[x] for row in run], [row[y] for row in run], "-" if stable else "--",
                  color=f"C{branch}")
    for event, marker in (("fold", "s"), ("pitchfork", "o"), ("hopf", "^")):
        if found := [row for row in rows if row["event"] == event]:
            axes.plot([row[x] for row in found], [row[y] for row in found], f"k{marker}", label=event)
    finish(axes, label(x), y_label)


def curves(axes: Any, rows: Sequence[Data], x: str, y: str, others: Sequence[str]) -> None:
    """One curve for each combination of the `others`, with the prediction beside a nonlinear change."""
    groups: dict[str, list[Data]] = {}
    for row in sorted(rows, key=lambda row: float(row[x])):
        groups.setdefault(caption(row, others), []).append(row)

    for number, (name, group) in enumerate(groups.items()):
        def draw(key: str, style: str, text: str | None) -> None:
            axes.plot([row[x] for row in group], np.array([row.get(key) for row in group], float), style,
                      color=f"C{number}", markersize=4, label=text)

        beside = [key for key in ("predicted_change", "linear_design_change")
                  if y == "mean_change" and key in group[0]]
        draw(y, "o-", name or (label(y) if beside else None))
        for key, style in zip(beside, ("x--", "+:")):
            draw(key, style, label(key) if number == 0 else None)
    finish(axes, label(x), label(y))


def one_result(axes: Any, kind: str, row: Data) -> bool:
    """Draws what one result holds beyond its figures, and returns whether it has such a thing."""
    if "_field" in row:
        field(axes, row["shear_zeros"], *row["_field"])
    elif kind == "modes":
        spectrum(axes, row["eigenvalues"])
    elif kind == "transient":
        axes.plot(*np.array(row["_history"], float).T, ".-")
        finish(axes, "time", "energy")
    elif "history" in row:
        for name in "uvw":
            axes.plot(row["history"]["time"], row["history"][name] - row["history"][name][0], label=name)
        finish(axes, "time", "change of velocity")
        axes.legend(title=caption(row["probes"][0], "xyz"))
    elif kind == "validate" and "_line" in row:
        axes.plot(np.linspace(0, 2 * np.pi / row["beta"], len(row["_line"])), np.array(row["_line"], float))
        finish(axes, "z", objective_label(row["_flow"]["objective"]["name"]))
    elif "profile" in row:
        profile(axes, row["profile"])
    else:
        return False
    return True


def sequence(axes: Any, kind: str, rows: Sequence[Data], x: str | None, y: str, varying: list[str]) -> None:
    """Draws `y` against `x`, which by default is the first of the parameters that vary."""
    if kind == "transient" and len({row["time"] for row in rows}) == len(rows):
        varying = varying[1:] or varying  # each has its own best time
    x = x or varying[0]
    if kind == "continue":
        flow = rows[0]["_flow"]
        measure = flow.get("measure") or flow.get("objective", {}).get("name", y)
        diagram(axes, rows, x, y, objective_label(measure) if y == "objective" else label(y))
    else:
        curves(axes, rows, x, y, [key for key in varying if key != x])
