"""How native rules are made. A pickle holds these steps, since the rules themselves cannot travel."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from . import _native
from ._errors import FileError
from ._native import Rules
from ._options import FilePath, Limits

Recipe = Callable[[Limits], Rules]


def read(path: FilePath) -> tuple[str, bytes]:
    """A file's name and content. A device that never ends is not read for ever."""
    name = os.fspath(path)
    if "\n" in name:
        raise ValueError("this takes the name of a file; for a grammar's text, use `Grammar.parse`")
    with open(os.path.expanduser(name), "rb") as file:
        content = file.read(_native.DATA_BYTES + 1)
    if len(content) > _native.DATA_BYTES:
        raise FileError(f"cannot read {name}: it is larger than the limit of {_native.DATA_BYTES >> 20} MiB")
    return file.name, content


@dataclass(frozen=True)
class Loading:
    name: str
    content: bytes
    files: Mapping[Path, bytes]

    def __call__(self, limits: Limits) -> Rules:
        return _native.load(self.name, self.content, self.files, limits)[0]


@dataclass(frozen=True)
class Choosing:
    whole: Recipe
    first: str | None
    last: str | None

    def __call__(self, limits: Limits) -> Rules:
        return self.whole(limits).part(self.first, self.last)


@dataclass(frozen=True)
class Compiling:
    grammar: Recipe

    def __call__(self, limits: Limits) -> Rules:
        return self.grammar(limits).compile()
