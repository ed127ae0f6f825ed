"""Arguments, in the shapes that the native module reads."""

import operator
from dataclasses import dataclass
from os import PathLike
from typing import Literal, NamedTuple

FilePath = str | PathLike[str]
Direction = Literal["left", "right"]
Algorithm = Literal["islfla", "oslfia", "sosfia", "ostia"]
Format = Literal["pfst", "att", "json", "dot", "svg"]
Form = Literal["minimal", "isl", "osl"]

VARIANTS = 100


def positive(**numbers: int | None) -> None:
    for name, number in numbers.items():
        if number is not None and operator.index(number) < 1:
            raise ValueError(f"{name} is {number}, but must be at least 1")


@dataclass(frozen=True)
class Limits:
    max_states: int | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        positive(max_states=self.max_states, threads=self.threads)


@dataclass
class Layout:
    segmented: bool | None = None
    variants: int = VARIANTS
    dots: bool = True
    mark_guesses: bool = False
    boundaries: bool = True

    def __post_init__(self) -> None:
        positive(variants=self.variants)


class Method(NamedTuple):
    algorithm: str
    k: int | None
    direction: str
    fill: bool


class PairsFile(NamedTuple):
    name: str
    content: bytes
    encoding: str | None
    delimiter: str | None
