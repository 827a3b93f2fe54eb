"""The library's table of kinds and settings, and how a Python value is written as the text of a setting."""

from __future__ import annotations

import csv
import keyword
import numbers
import os
import re
import tempfile
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _raw as raw
from ._arrays import cast, shaped
from .enums import About, Trait


def keyword_of(name: str) -> str:
    """The keyword for an option: `outlet_length`, `two_d` or `import_`."""
    return "two_d" if name == "2d" else name.replace("-", "_") + "_" * keyword.iskeyword(name)


def option_of(word: str) -> str:
    """The inverse of `keyword_of`, with two more words for the handles that stand in for options."""
    return {"two_d": "2d", "flow": "load", "control": "wall"}.get(word, word.rstrip("_").replace("_", "-"))


def in_keywords(text: str) -> str:
    return re.sub(r"--([\w-]+)", lambda found: f"`{keyword_of(found[1])}`", text)


class Setting(NamedTuple):
    place: int

    def text(self, about: About) -> str:
        return raw.setting_text(self.place, about)

    def has(self, trait: Trait) -> bool:
        return bool(raw.setting_has(self.place, trait))

    @property
    def name(self) -> str:
        return self.text(About.NAME)


def settings_of(kind: str) -> list[Setting]:
    """Those that have an effect on a study of this kind."""
    index = raw.kind_find(kind, False)
    taken = [Setting(place) for place in range(raw.setting_count()) if raw.kind_takes(index, place)]
    return [setting for setting in taken if not setting.has(Trait.PRESENTATION)]


def find(kind: str, word: str) -> Setting:
    """The setting that a keyword stands for."""
    name = option_of(word)
    exact, near = (Setting(raw.setting_find(name, nearest)) for nearest in (False, True))
    taken = settings_of(kind)
    if exact in taken:
        return exact

    if exact.has(Trait.PRESENTATION):
        remedy = "It only steers what the command prints. In Python, use `warnings` and `logging`."
    elif exact.place >= 0:
        takers = [raw.kind_text(index, About.NAME) for index in range(raw.kind_count())
                  if raw.kind_takes(index, exact.place)]
        remedy = f"It is for {', '.join(takers)}."
    else:
        remedy = f"Did you mean {keyword_of(near.name)!r}?" if near in taken else "See its help()."
    raise TypeError(f"The study {kind!r} takes no keyword {word!r}. {remedy}")


def describe(kind: str) -> str:
    """What a kind does, and each of its keywords, as the command's help has them."""
    parts = [textwrap.fill(in_keywords(raw.kind_text(raw.kind_find(kind, False), About.HELP)), 100),
             "\nKeywords:"]
    for setting in settings_of(kind):
        usual = setting.text(About.DEFAULT)
        text = in_keywords(setting.text(About.HELP)) + (f" (default: {usual})" if usual else "")
        parts.append(f"    {keyword_of(setting.name)}={setting.text(About.ARGUMENT) or True}")
        parts.append(textwrap.indent(textwrap.fill(text, 92), " " * 8))
    return "\n".join(parts)


def is_table(value: object) -> bool:
    """Whether it is columns by name, like a dict or a pandas DataFrame."""
    return isinstance(value, Mapping) or hasattr(value, "columns")


def plain(value: Any) -> Any:
    """The value with lists for ranges, arrays and generators, and Python's numbers for NumPy's."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    is_list = isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and not is_table(value)
    return [plain(item) for item in value] if is_list else value


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def are_numbers(value: object) -> bool:
    return isinstance(value, list) and all(map(is_number, value))


class Writer:
    """Writes plain values as they are typed after an option. A table becomes a file that lives as long."""

    def __init__(self) -> None:
        self.files: list[Any] = []

    def table(self, columns: Any) -> str:
        names = list(columns.keys())
        values = [shaped(f"The column {name}", cast(name, columns[name], float), len(columns[names[0]]))
                  for name in names]
        file = tempfile.NamedTemporaryFile("w", prefix="bfsens_table_", suffix=".csv")
        self.files.append(file)
        csv.writer(file).writerows([names, *np.transpose(values).tolist()])
        file.flush()
        return file.name

    def item(self, value: Any, separators: str = ",:") -> str:
        """Lists are joined by the first separator, and lists in them by the second."""
        if isinstance(value, (str, bytes, os.PathLike)):
            return os.fsdecode(value)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if is_number(value):
            return str(value) if isinstance(value, int) else repr(float(value))
        if isinstance(value, complex):
            return f"{value.real!r},{value.imag!r}"
        if is_table(value):
            return self.table(value)
        if isinstance(value, list) and separators:
            return separators[0].join(self.item(each, separators[1:]) for each in value)
        if value is None:  # the open end of an interval
            return ""
        raise TypeError(f"{value!r} is no text, number or path, nor a list of them.")

    def condition(self, tags: Any, kind: Any) -> str:
        """A kind is a text, or a tuple such as ("velocity", 1, 0)."""
        name, *values = kind if isinstance(kind, list) else [kind]
        return f"{self.item(tags)}={name}" + (f":{self.item(values, ',,')}" if values else "")

    def value(self, setting: Setting, value: Any) -> str:
        flat = isinstance(value, list) and not any(isinstance(each, list) for each in value)
        if flat and (":" in setting.text(About.ARGUMENT) or value[:1] == ["best"]):
            return self.item(value, ":")
        if setting.has(Trait.FILE) and isinstance(value, list) and len(value) == 2:
            return self.table({"x": value[0], "value": value[1]})
        return self.item(value)

    def values(self, setting: Setting, value: Any) -> list[str]:
        """One text, or for a setting that repeats, one for each time."""
        if not setting.has(Trait.REPEATS):
            return [self.value(setting, value)]
        if isinstance(value, Mapping) and not setting.has(Trait.FILE):
            return [self.condition(plain(tags), plain(kind)) for tags, kind in value.items()]
        several = isinstance(value, list) and not (value and are_numbers(value))
        return [self.value(setting, each) for each in (value if several else [value])]
