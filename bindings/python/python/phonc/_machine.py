"""A compiled grammar."""

from __future__ import annotations

import json
from html import escape

from . import _native
from ._display import framed, image
from ._errors import Error, FileError, LimitError
from ._native import Rules
from ._options import FilePath, Limits
from ._phonology import Phonology
from ._recipes import Loading, Recipe, read

UNNAMED = "machine.pfst"
# Nobody asked for the picture that a notebook shows, so it must come at once.
_PICTURE_LIMITS = Limits(max_states=2_000)
_PICTURED_RULES = 20


def _picture(rules: Rules) -> bytes | None:
    try:
        return rules.with_limits(_PICTURE_LIMITS).export("svg", "minimal", None)[0]
    except Error:
        return None


def _saved(rules: Rules) -> Loading | None:
    """The machine as a `.pfst`, unless that would be too large or could read fewer words."""
    try:
        content, found = rules.export("pfst", "minimal", None)
    except LimitError:
        return None
    return None if json.loads(found)["data"]["notes"] else Loading(UNNAMED, content, {})


class Machine(Phonology):
    """A compiled grammar or a learned function. It comes from `Grammar.compile`, `learn` or a file."""

    _pickled: Recipe | None = None

    @staticmethod
    def load(path: FilePath, *, max_states: int | None = None, threads: int | None = None) -> Machine:
        """Reads a `.pfst` file."""
        return _loaded(*read(path), Limits(max_states, threads))

    @staticmethod
    def from_bytes(content: bytes, *, max_states: int | None = None, threads: int | None = None) -> Machine:
        """Reads the content of a `.pfst` file."""
        return _loaded(UNNAMED, bytes(content), Limits(max_states, threads))

    def to_bytes(self) -> bytes:
        """The content of a `.pfst` file."""
        return self.export("pfst").content

    def _travelling(self) -> Recipe:
        # Opening a `.pfst` is far quicker than compiling again.
        if self._pickled is None:
            is_file = isinstance(self._recipe, Loading)
            self._pickled = self._recipe if is_file else _saved(self._rules) or self._recipe
        return self._pickled

    def _repr_html_(self) -> str:
        if whole := _picture(self._rules):
            return framed(image(whole, repr(self)))
        names = self.rule_names
        if len(names) == 1:
            return framed("<p>The machine is too large to draw here.</p>")

        def section(name: str) -> str:
            picture = _picture(self._rules.part(name, name))
            body = image(picture, name) if picture else "<p>It is too large to draw here.</p>"
            return f"<details open><summary><b>{escape(name)}</b></summary>{body}</details>"

        shown = names[:_PICTURED_RULES]
        which = "its rules" if shown == names else f"the first {len(shown)} of its {len(names)} rules"
        heading = f"<p>The whole machine is too large to draw here. These are {which}.</p>"
        return framed(heading + "".join(map(section, shown)))


def _loaded(name: str, content: bytes, limits: Limits) -> Machine:
    rules, files = _native.load(name, content, None, limits)
    if rules.is_grammar():
        raise FileError(f"{name} is a grammar; use `Grammar.load(path).compile()`")
    return Machine._of(rules, Loading(name, content, files), limits)
