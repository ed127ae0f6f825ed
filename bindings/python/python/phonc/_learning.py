"""A machine from underlying and surface forms."""

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any

from . import _native
from ._display import framed, preformatted
from ._errors import DataError, warn
from ._machine import UNNAMED, Machine
from ._options import Algorithm, Direction, FilePath, Limits, Method, PairsFile, positive
from ._phonology import Phonology
from ._recipes import Loading, read


class Learned(Machine):
    """A machine that agrees with every pair that it was learned from."""

    #: The window that fits, unless the algorithm has none.
    k: int | None
    #: Whether some words have no output.
    partial: bool
    #: Whether some outputs rest on a guess.
    guesses: bool
    summary: str
    #: What to know before trusting it.
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join([self.summary, *(f"note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        return framed(preformatted(repr(self))) + super()._repr_html_()


def _listed(pairs: Any) -> list[tuple[str, str]]:
    if isinstance(pairs, Mapping):
        pairs = pairs.items()
    elif hasattr(pairs, "itertuples"):
        pairs = pairs.itertuples(index=False, name=None)
    found = []
    for line, pair in enumerate(pairs, 1):
        forms = tuple(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else ()
        if len(forms) != 2 or not all(isinstance(form, str) for form in forms):
            error = DataError(f"pair {line} is {pair!r:.80}, and not an underlying and a surface form")
            error.lines = [line]
            raise error
        found.append((forms[0], forms[1]))
    return found


def learn(
    pairs: Iterable[tuple[str, str]] | Mapping[str, str] | FilePath,
    algorithm: Algorithm = "islfla",
    *,
    k: int | None = None,
    direction: Direction = "left",
    fill: bool = False,
    inventory: Phonology | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    max_states: int | None = None,
) -> Learned:
    """Learns a machine from pairs, a dictionary, a table of two columns, or a file of them.

    Without `k` it takes the least that fits. With `fill` it guesses what the data does not show. Forms
    are cut at spaces if any has them, or else into the segments of `inventory`, or else into graphemes.
    `encoding` and `delimiter` are those of a file. If no machine fits, `DataError` says why.
    """
    positive(k=k)
    data = (
        PairsFile(*read(pairs), encoding, delimiter) if isinstance(pairs, str | PathLike) else _listed(pairs)
    )
    limits = Limits(max_states)
    known = None if inventory is None else inventory._rules
    rules, answer = _native.learn(data, Method(algorithm, k, direction, fill), known, limits)
    found = json.loads(answer)
    warn(found["doubts"])
    machine = Learned._of(rules, Loading(UNNAMED, rules.export("pfst", "minimal", None)[0], {}), limits)
    facts, machine.summary = found["learned"]["data"], found["learned"]["text"]
    machine.k, machine.partial, machine.guesses = facts["k"], facts["partial"], facts["guesses"]
    machine.notes = tuple(facts["notes"])
    return machine
