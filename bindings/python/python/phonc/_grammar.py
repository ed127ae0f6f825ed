"""A grammar's source, checked."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path

from . import _native, _results
from ._errors import FileError, warn
from ._machine import Machine
from ._messages import messages
from ._native import Rules
from ._options import FilePath, Limits
from ._phonology import Phonology
from ._recipes import Compiling, Loading, read
from ._results import Order, Tests
from ._words import encodable

_SHOWN_WARNINGS = 5


class Grammar(Phonology):
    """A grammar without errors. It is compiled when it first maps a word."""

    _compiled: Rules | None = None

    @staticmethod
    def parse(
        text: str,
        *,
        files: Mapping[str, str | bytes] | None = None,
        max_states: int | None = None,
        threads: int | None = None,
    ) -> Grammar:
        """Reads a grammar's text, or raises `GrammarError`.

        Files that it names are sought in the current folder. If `files` are given, by name and content,
        only those can be named, so `files={}` keeps a stranger's grammar from the disk.
        """
        if not isinstance(text, str):
            raise TypeError(
                f"this takes a grammar's text, not {type(text).__name__}; `Grammar.load` reads a file"
            )
        given = None if files is None else {Path(name): _encoded(content) for name, content in files.items()}
        return _loaded("grammar.phon", _encoded(text), given, Limits(max_states, threads))

    @staticmethod
    def load(path: FilePath, *, max_states: int | None = None, threads: int | None = None) -> Grammar:
        """Reads a `.phon` file and those that it names, or raises `GrammarError`."""
        return _loaded(*read(path), None, Limits(max_states, threads))

    def compile(self) -> Machine:
        """Compiles the cascade. A rule that is too large raises `LimitError`, though `apply` still works."""
        rules = self._rules.compile() if self._rules.too_large() else self._runner()
        return Machine._of(rules, Compiling(self._recipe), self._limits)

    def interpret(self, text: str) -> str:
        """Like `apply`, but by the slow and simple reference interpreter."""
        return self._rules.interpret(encodable(text))

    def test(self) -> Tests:
        """Runs the `test` lines, and checks the `expect` lines."""
        return _results.tests(json.loads(self._rules.test()))

    def order(self, *rules: str) -> Order:
        """Finds which of the named rules feed or bleed each other.

        One alone is compared with all others, and none stands for all.
        """
        return _results.order(json.loads(self._rules.order(rules)))

    def html(self) -> str:
        """The page of `phonc report`."""
        return self._rules.html()

    def _runner(self) -> Rules:
        if self._compiled is None:
            doubts = [message.text for message in messages(json.loads(self._rules.warnings()))]
            if len(doubts) > _SHOWN_WARNINGS:
                doubts[_SHOWN_WARNINGS:] = [f"`check()` shows these and {len(doubts) - _SHOWN_WARNINGS} more"]
            too_large = self._rules.too_large()
            warn(dict.fromkeys([*doubts, too_large] if too_large else doubts))
            self._compiled = self._rules if too_large else self._rules.compile()
        return self._compiled


def _encoded(content: str | bytes) -> bytes:
    return encodable(content).encode() if isinstance(content, str) else content


def _loaded(name: str, content: bytes, files: Mapping[Path, bytes] | None, limits: Limits) -> Grammar:
    rules, imported = _native.load(name, content, files, limits)
    if not rules.is_grammar():
        raise FileError(f"{name} is a machine; use `Machine.load(path)`")
    return Grammar._of(rules, Loading(name, content, imported), limits)
