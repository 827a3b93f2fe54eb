"""The results of a study. They are data alone, so they pickle, and they keep no factors in memory."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _plots
from ._optional import require

Data = dict[str, Any]

#: The keys that tell the results of one study apart, the likeliest abscissa first.
PARAMETERS = ("amplitude", "omega", "time", "beta", "re", "viscosity", "rank")


def without_details(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_details(item) for key, item in value.items() if not key.startswith("_")}
    return [without_details(item) for item in value] if isinstance(value, list) else value


def is_figure(value: object) -> bool:
    return value is None or (isinstance(value, (int, float)) and not isinstance(value, bool))


def convert(key: str, value: Any) -> Any:
    """A map becomes a record, a list of numbers an array, and eigenvalues become complex."""
    if isinstance(value, dict):
        return Record(value)
    if not isinstance(value, list):
        return value
    if key == "eigenvalues":
        return np.array(value, float).reshape(-1, 2) @ [1, 1j]
    items = [convert("", item) for item in value]
    are_numbers = items and all(is_figure(item) or isinstance(item, np.ndarray) for item in items)
    return np.array(items, float) if are_numbers else items


def brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        if value.ndim > 1:
            return f"<array of {' x '.join(map(str, value.shape))}>"
        return np.array2string(value, precision=5, threshold=8, max_line_width=1000, separator=", ")
    if isinstance(value, Record):
        return f"<{', '.join(value)}>"
    if isinstance(value, list):
        return f"<list of {len(value)}>"
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


def no_attribute(name: str, known: Iterable[str]) -> AttributeError:
    names = sorted(known)
    near = difflib.get_close_matches(name, names, 1)
    remedy = f"Did you mean {near[0]!r}?" if near else f"There are {', '.join(names)}."
    return AttributeError(f"There is no {name!r} in these results. {remedy}")


class Record(Mapping[str, Any]):
    """A map of the command's JSON document, whose keys are attributes too. A missing figure is None."""

    def __init__(self, data: Data) -> None:
        self._data = data

    def __getitem__(self, key: str) -> Any:
        return convert(key, self._data[key])

    def __iter__(self) -> Iterator[Any]:
        return (key for key in self._data if not key.startswith("_"))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._data:
            raise no_attribute(name, self)
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(key for key in self if key.isidentifier())]

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Mapping) and self.keys() == other.keys()
                and all(same(self[key], other[key]) for key in self))

    def __repr__(self) -> str:
        return "\n".join([f"<bfsens.{type(self).__name__}>", *self._lines()])

    def _lines(self) -> list[str]:
        width = max(map(len, self), default=0)
        return [f"  {key:{width}}  {brief(value)}" for key, value in self.items()]


def same(first: object, second: Any) -> bool:
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return bool(first == second)


class Outcome:
    """What a study returns: a `Result`, or a sequence of `Results`. This is what the two share."""

    _document: Data
    _rows: list[Data]

    if TYPE_CHECKING:  # which cannot tell which of the two a call returns
        def __getattr__(self, name: str) -> Any: ...
        def __getitem__(self, index: Any) -> Any: ...
        def __iter__(self) -> Iterator[Any]: ...
        def __len__(self) -> int: ...

    @property
    def kind(self) -> str:
        """The name of the analysis."""
        return str(self._document.get("_analysis", ""))

    @property
    def flows(self) -> list[Record]:
        """The base flows, each with its `stability`, `mesh_error`, `shear_zeros` and `forces`."""
        flows = {id(row["_flow"]): row["_flow"] for row in self._rows if "_flow" in row}
        return [Record(flow) for flow in flows.values()]

    @property
    def flow(self) -> Record:
        """The base flow, or the first of them."""
        return next(iter(self.flows), Record({}))

    @property
    def warnings(self) -> list[str]:
        """The warnings of the whole study."""
        return list(self._document.get("warnings", []))

    def to_dict(self) -> Data:
        """The document that the command prints with `--json`, with only these results."""
        document: Data = without_details(self._document)
        if "results" in document:
            document["results"] = [document["results"][row["_place"]] for row in self._rows]
        return document

    def to_pandas(self) -> Any:
        """A pandas DataFrame with a row for each result. A map in one gives columns such as `errors.gain`."""
        def columns(record: Record, prefix: str) -> Iterator[tuple[str, Any]]:
            for key, value in record.items():
                if not isinstance(value, Record):
                    yield prefix + key, np.nan if value is None else value
                elif key != "profile":
                    yield from columns(value, f"{prefix}{key}.")

        frame = require("pandas", "to_pandas()").DataFrame([dict(columns(Record(row), ""))
                                                            for row in self._rows])
        frame.attrs["warnings"] = self.warnings
        return frame

    def plot(self, y: str | None = None, x: str | None = None, *, ax: Any = None) -> Any:
        """Draws with Matplotlib, on the axes `ax` or in a new figure, and returns the axes.

        One result shows its control, spectrum, history or flow. A sequence shows the figure `y`, by default
        the main one, against `x`, by default the parameter that varies.
        """
        rows = self._rows
        for key in filter(None, (x, y)):
            getattr(self, key)
        alone = len(rows) == 1 and not x and not y
        wide = alone and ("_field" in rows[0] or "force_x" in rows[0].get("profile", ()))
        axes = ax or _plots.new_axes((9, 3.5) if wide else None)
        if not (alone and _plots.one_result(axes, self.kind, rows[0])):
            _plots.sequence(axes, self.kind, rows, x, y or self._figure(),
                            self._varying() or self._parameters()[:1])
        fixed = [key for key in self._parameters() if key not in self._varying()]
        axes.set_title(_plots.caption(rows[0], fixed[::-1]))
        return axes

    def _figure(self) -> str:
        """The key of the main figure."""
        path, row = self._document["_figure"], self._rows[-1]
        if path == "_headline":
            named = ("objective", "reattachment", "mean_shift", "first_order")
            return next(key for key in named if key in row and row[key] == row[path])
        return "growth" if path.startswith("eigenvalues") else str(path)

    def _parameters(self) -> list[str]:
        """Without the viscosity where there is a Reynolds number, and the rank where all are the best."""
        row = self._rows[0]
        needless = {"viscosity": row.get("re"), "rank": all(each.get("rank") == 1 for each in self._rows)}
        return [key for key in PARAMETERS if row.get(key) is not None and not needless.get(key)]

    def _varying(self) -> list[str]:
        return [key for key in self._parameters() if len({row[key] for row in self._rows}) > 1]

    def _remarks(self) -> list[str]:
        verdicts = sorted({flow["stability"]["verdict"] for flow in self.flows if "stability" in flow})
        return [*([f"  stability of the base flow: {', '.join(verdicts)}"] if verdicts else []),
                *(f"  warning: {text}" for text in self.warnings)]


class Result(Record, Outcome):
    """One result of a study. Its keys, which are attributes too, are those of the command's `--json`.

    Where it has a control, `profile` holds that as arrays: `x`, `y`, the arc length `s` and `value`, or one
    for each component. The study `flow` also has the keys of its base flow.
    """

    def __init__(self, document: Data, row: Data) -> None:
        super().__init__(row)
        self._document, self._rows = document, [row]

    def __repr__(self) -> str:
        return "\n".join([f"<bfsens.Result of {self.kind}>", *self._lines(), *self._remarks()])


class Results(Sequence[Any], Outcome):
    """A sequence of `Result`. An attribute of the results, such as `mean_shift`, gives an array of them."""

    def __init__(self, document: Data, rows: list[Data]) -> None:
        self._document, self._rows = document, rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: int | slice | str) -> Any:
        if isinstance(index, str):
            return self._column(index)
        if isinstance(index, slice):
            return Results(self._document, self._rows[index])
        return Result(self._document, self._rows[index])

    @property
    def best(self) -> Result:
        """The result with the best mean shift, the largest gain or growth, or the least stable mode."""
        ranked = [row for row in self._rows if row.get("_merit") is not None]
        if not ranked:
            raise AttributeError
        return Result(self._document, min(ranked, key=lambda row: float(row["_merit"])))

    def _keys(self) -> list[str]:
        return list(dict.fromkeys(key for row in self._rows for key in Record(row)))

    def _column(self, key: str) -> Any:
        if key not in self._keys():
            raise KeyError(key)
        items = [result.get(key) for result in self]
        if all(map(is_figure, items)):
            return np.array(items, float)
        alike = len({np.shape(item) if isinstance(item, np.ndarray) else None for item in items}) == 1
        return np.array(items) if alike and not isinstance(items[0], (list, Record)) else items

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._keys():
            raise no_attribute(name, self._keys())
        return self._column(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._keys()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Results) and list(self) == list(other)

    def __repr__(self) -> str:
        lines = [f"<bfsens.Results of {self.kind}: {len(self)}>"]
        if self._rows:
            further = ("predicted_change", "linear_design_change", "branch", "stable", "event", "mesh_error")
            keys = [key for key in (*self._parameters()[::-1], self._figure(), *further)
                    if any(row.get(key) is not None for row in self._rows)]
            table = [keys, *([brief(row.get(key)) for key in keys] for row in self._rows)]
            widths = [max(map(len, column)) + 2 for column in zip(*table)]
            lines += ["".join(map(str.rjust, line, widths)) for line in table]
        return "\n".join(lines + self._remarks())


def row_of(document: Data, place: int, flow: Data) -> Data:
    """A result as Python shows it."""
    row: Data = {**document["results"][place], "_place": place, "_flow": flow}
    if document["_analysis"] == "flow":
        row = {**flow, **row}
    if row.get("eigenvalues"):
        row["growth"], row["frequency"] = row["eigenvalues"][0]
    return row
