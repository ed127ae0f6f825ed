"""Words followed through the rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._display import Shown, framed


@dataclass(frozen=True)
class Step:
    """The form after one rule. `skipped` counts the sites at which an optional rule did not apply."""

    rule: str
    changed: bool
    output: str
    skipped: int = 0


@dataclass(frozen=True, repr=False)
class _Table(Shown):
    text: str
    markdown: str
    latex: str
    html: str

    def _repr_html_(self) -> str:
        return framed(self.html)


@dataclass(frozen=True, repr=False)
class Derivation(_Table):
    """One word's form after each rule. `text`, `markdown`, `latex` and `html` are its table."""

    input: str
    steps: tuple[Step, ...]
    output: str


@dataclass(frozen=True, repr=False)
class Derivations(_Table):
    """A derivation for each variant of each word, side by side in tables of five."""

    derivations: tuple[Derivation, ...]

    def __len__(self) -> int:
        return len(self.derivations)

    def __iter__(self) -> Iterator[Derivation]:
        return iter(self.derivations)

    def __getitem__(self, index: int) -> Derivation:
        return self.derivations[index]


def derivations(found: Any) -> Derivations:
    def derivation(data: Any, tables: dict[str, str]) -> Derivation:
        steps = tuple(Step(**step) for step in data["steps"])
        return Derivation(**tables, input=data["input"], steps=steps, output=data["output"])

    return Derivations(**found["tables"], derivations=tuple(derivation(**one) for one in found["each"]))
