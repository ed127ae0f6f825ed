"""Errors and warnings about a place in a grammar."""

from dataclasses import dataclass
from typing import Any, Literal

from ._display import Shown


@dataclass(frozen=True)
class Fix:
    """New text for a stretch of the grammar. Lines and columns count from 1, and columns in graphemes."""

    title: str
    line: int
    column: int
    end_line: int
    end_column: int
    text: str
    keeps_outputs: bool


@dataclass(frozen=True, repr=False)
class Message(Shown):
    """An error or warning. `message` is one sentence, and `text` is the whole of it drawn on the source."""

    severity: Literal["error", "warning"]
    code: str
    file: str
    line: int
    column: int
    message: str
    help: str | None
    witness: tuple[tuple[str, str], ...]
    fixes: tuple[Fix, ...]
    text: str


def witness(examples: list[dict[str, str]]) -> tuple[tuple[str, str], ...]:
    return tuple((example["input"], example["output"]) for example in examples)


def messages(found: list[Any]) -> tuple[Message, ...]:
    def message(data: Any, text: str) -> Message:
        plain = {key: data[key] for key in ("severity", "code", "file", "line", "column", "message", "help")}
        fixes = tuple(Fix(**fix) for fix in data.get("fixes", ()))
        return Message(**plain, witness=witness(data["witness"]), fixes=fixes, text=text)

    return tuple(message(**one) for one in found)
