"""What a grammar and a machine can both do."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from . import _derivations, _native, _results, _verdicts, _words
from ._derivations import Derivation, Derivations
from ._errors import WordError, warn
from ._native import Rules
from ._options import VARIANTS, Algorithm, Direction, FilePath, Form, Format, Layout, Limits, positive
from ._recipes import Choosing, Recipe
from ._results import Comparison, Export, UnderlyingForms
from ._verdicts import Explanation, Report

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")
_FORMATS: dict[str, Format] = {
    ".pfst": "pfst",
    ".att": "att",
    ".json": "json",
    ".dot": "dot",
    ".gv": "dot",
    ".svg": "svg",
}


class Phonology:
    """A map from underlying forms to surface forms: a `Grammar` or a `Machine`.

    It never changes, can be shared between threads, and pickles.
    """

    _rules: Rules
    _recipe: Recipe
    _limits: Limits

    def __init__(self, *arguments: object) -> None:
        raise TypeError("start from `Grammar.parse(text)`, `Grammar.load(path)` or `Machine.load(path)`")

    @classmethod
    def _of(cls, rules: Rules, recipe: Recipe, limits: Limits) -> Self:
        made = cls.__new__(cls)
        made._rules, made._recipe, made._limits = rules, recipe, limits
        return made

    def _runner(self) -> Rules:
        """What maps words most quickly."""
        return self._rules

    def _travelling(self) -> Recipe:
        """What a pickle holds."""
        return self._recipe

    def _like(self, rules: Rules, recipe: Recipe, limits: Limits) -> Self:
        made = self._of(rules, recipe, limits)
        vars(made).update(self._facts())
        return made

    def _facts(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def __getstate__(self) -> tuple[Recipe, Limits, dict[str, Any]]:
        return self._travelling(), self._limits, self._facts()

    def __setstate__(self, state: tuple[Recipe, Limits, dict[str, Any]]) -> None:
        self._recipe, self._limits, facts = state
        self._rules = self._recipe(self._limits)
        vars(self).update(facts)

    def with_limits(self, *, max_states: int | None = None, threads: int | None = None) -> Self:
        """The same rules, with another limit on states or number of threads for the work from here on."""
        positive(max_states=max_states, threads=threads)
        limits = Limits(max_states or self._limits.max_states, threads or self._limits.threads)
        # A higher limit may let a rule be compiled that was too large.
        rules = self._recipe(limits) if self._rules.too_large() else self._rules.with_limits(limits)
        return self._like(rules, self._recipe, limits)

    @property
    def rule_names(self) -> list[str]:
        """In the order in which they apply."""
        return self._rules.rule_names()

    def rule(self, name: str) -> Self:
        """One rule alone. It reads the inventory, and all that the rules before it can write."""
        return self.rules(name, name)

    def rules(self, first: str | None = None, last: str | None = None) -> Self:
        """The rules from `first` to `last`, both included. `None` is that end of the cascade."""
        return self._like(self._rules.part(first, last), Choosing(self._recipe, first, last), self._limits)

    def apply(
        self,
        text: str,
        *,
        segmented: bool | None = None,
        variants: int = VARIANTS,
        dots: bool = True,
        boundaries: bool = True,
        mark_guesses: bool = False,
    ) -> str:
        """Maps each word of `text`, and copies white space and punctuation. A bad word raises `WordError`.

        With `segmented`, a line is one word with spaces between its segments. At most `variants` outputs of
        optional rules are joined by `~`. `dots` are those between syllables, and `boundaries` are the
        transparent marks `+ - = ‿`. With `mark_guesses`, `?` follows an output for which a learned machine
        had to guess.
        """
        layout = Layout(segmented, variants, dots, mark_guesses, boundaries)
        return _words.apply_one(self._runner(), text, layout)

    @overload
    def apply_all(
        self,
        words: Iterable[object],
        *,
        on_error: Literal["raise", "mark"] = "raise",
        segmented: bool | None = None,
        variants: int = VARIANTS,
        dots: bool = True,
        boundaries: bool = True,
        mark_guesses: bool = False,
    ) -> list[str]: ...

    @overload
    def apply_all(
        self,
        words: Iterable[object],
        *,
        on_error: Literal["none"],
        segmented: bool | None = None,
        variants: int = VARIANTS,
        dots: bool = True,
        boundaries: bool = True,
        mark_guesses: bool = False,
    ) -> list[str | None]: ...

    @overload
    def apply_all(
        self,
        words: Iterable[T],
        *,
        on_error: Literal["keep"] | Callable[[WordError], T],
        segmented: bool | None = None,
        variants: int = VARIANTS,
        dots: bool = True,
        boundaries: bool = True,
        mark_guesses: bool = False,
    ) -> list[str | T]: ...

    def apply_all(
        self,
        words: Iterable[object],
        *,
        on_error: _words.Policy | Callable[[WordError], object] = "raise",
        segmented: bool | None = None,
        variants: int = VARIANTS,
        dots: bool = True,
        boundaries: bool = True,
        mark_guesses: bool = False,
    ) -> list[Any]:
        """Like `apply`, for each item of a list, a column or any other iterable, and far quicker.

        `on_error` says what an item gives that has no output or is not text: `"raise"` a `WordError`,
        `"none"`, `"keep"` the item itself, `"mark"` it with `<?>`, or a function of the error.
        """
        layout = Layout(segmented, variants, dots, mark_guesses, boundaries)
        return _words.apply_all(self._runner(), words, on_error, layout)

    def trace(
        self,
        word: str,
        *,
        only_changes: bool = False,
        segmented: bool = False,
        dots: bool = True,
        boundaries: bool = True,
    ) -> Derivation:
        """A word's form after each rule. An optional rule applies at every site."""
        found = self.trace_all(
            [word],
            only_changes=only_changes,
            segmented=segmented,
            variants=1,
            dots=dots,
            boundaries=boundaries,
        )
        if len(found) != 1:
            raise ValueError(f"{word!r} is {len(found)} words; `trace_all` takes any number")
        return found[0]

    def trace_all(
        self,
        words: Iterable[str],
        *,
        only_changes: bool = False,
        segmented: bool = False,
        variants: int = VARIANTS,
        dots: bool = True,
        boundaries: bool = True,
    ) -> Derivations:
        """A derivation for each variant of each word. `only_changes` leaves idle rules out of the tables."""
        layout = Layout(segmented, variants, dots, boundaries=boundaries)
        found = self._runner().trace(_words.listed(words), only_changes, layout)
        return _derivations.derivations(json.loads(found))

    def check(self) -> Report:
        """Classifies each rule and the cascade, and finds every warning."""
        return _verdicts.report(json.loads(self._rules.check()))

    def explain(self, rule: str = "cascade") -> Explanation:
        """The proof of the verdict on one rule, on `cascade` or on `syllables`."""
        is_parse = rule == "syllables" and rule not in self.rule_names
        found = self._rules.explain(True) if is_parse else None
        found = found or (self if rule == "cascade" else self.rule(rule))._rules.explain(False)
        return _verdicts.explanation(json.loads(str(found)))

    def equiv(self, other: Phonology) -> Comparison:
        """Whether the two map every word alike. If that cannot be decided, it raises `LimitError`."""
        if not isinstance(other, Phonology):
            raise TypeError(f"this takes a Grammar or a Machine, not {type(other).__name__}")
        return _results.comparison(**json.loads(self._rules.equiv(other._rules)))

    def unapply(
        self,
        word: str,
        *,
        max_forms: int = 20,
        pattern: str | None = None,
        lexicon: Iterable[str] | None = None,
    ) -> UnderlyingForms:
        """The underlying forms of a surface form: all, those that fit a `pattern`, or those in a `lexicon`.

        A pattern is written like a rule's context, and needs a `Grammar`.
        """
        return self.unapply_all([word], max_forms=max_forms, pattern=pattern, lexicon=lexicon)[0]

    def unapply_all(
        self,
        words: Iterable[str],
        *,
        max_forms: int = 20,
        pattern: str | None = None,
        lexicon: Iterable[str] | None = None,
    ) -> list[UnderlyingForms]:
        """Like `unapply` for each word, but the rules are turned round only once."""
        positive(max_forms=max_forms)
        if pattern is not None and lexicon is not None:
            raise ValueError("give a pattern or a lexicon, not both")
        known = None if lexicon is None else "\n".join(_words.listed(lexicon))
        found, notes = json.loads(self._rules.unapply(_words.listed(words), max_forms, pattern, known))
        return [UnderlyingForms(**forms, notes=tuple(notes)) for forms in found]

    def sample(
        self, algorithm: Algorithm = "islfla", *, k: int | None = None, direction: Direction = "left"
    ) -> list[tuple[str, str]]:
        """Pairs from which `learn`, with the same arguments, recovers this function."""
        positive(k=k)
        return self._rules.sample(algorithm, k, direction)

    def export(self, format: Format, *, form: Form = "minimal", direction: Direction | None = None) -> Export:
        """The cascade as the content of a file. For one rule, take `rule(name)` first.

        The states of the forms `isl` and `osl` are the last segments read or written. A `direction` insists
        on one deterministic machine that starts at that end.
        """
        content, found = self._rules.export(format, form, direction)
        export = _results.export(content, **json.loads(found))
        warn(export.notes)
        return export

    def export_att_chain(self, stem: str) -> dict[str, str]:
        """For a cascade too large for one AT&T machine: several, with scripts that run them, by file name."""
        found = json.loads(self._rules.export_att_chain(stem))
        warn(found["notes"])
        return dict(found["files"])

    def save(self, path: FilePath, *, form: Form = "minimal", direction: Direction | None = None) -> None:
        """Writes the export that the name's ending asks for. AT&T text gets a `.syms` file beside it."""
        file = Path(os.path.expanduser(path))
        if file.suffix.lower() not in _FORMATS:
            raise ValueError(f"cannot tell the format of {file}; end it in .pfst, .att, .json, .dot or .svg")
        export = self.export(_FORMATS[file.suffix.lower()], form=form, direction=direction)
        if export.symbols is not None:
            _native.write_file(file.with_suffix(".syms"), export.symbols.encode())
        _native.write_file(file, export.content)

    def __repr__(self) -> str:
        shown = 8
        names = self.rule_names
        rest = [f"and {len(names) - shown} more"] if len(names) > shown else []
        return f"<{type(self).__name__}: {', '.join(names[:shown] + rest) or 'no rules'}>"
