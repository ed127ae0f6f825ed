"""What `test`, `equiv`, `unapply`, `order` and `export` give."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from ._display import Shown
from ._messages import Message, messages
from ._options import Format
from ._verdicts import Unknown, or_unknown


@dataclass(frozen=True, repr=False)
class Tests(Shown):
    """What became of the `test` lines. It is true if they and the `expect` lines all hold."""

    # It is no class of tests for pytest to collect.
    __test__ = False

    passed: int
    failed: int
    messages: tuple[Message, ...]
    text: str

    def __bool__(self) -> bool:
        return not self.failed and not self.messages


@dataclass(frozen=True, repr=False)
class Comparison(Shown):
    """It is true if the two are proved to map every word alike.

    Otherwise `word` is one on which they differ, and `outputs` has `None` for a side that cannot map it.
    """

    equivalent: bool
    word: str | None
    outputs: tuple[str | None, str | None] | None
    is_shortest: bool
    notes: tuple[str, ...]
    text: str

    def __bool__(self) -> bool:
        return self.equivalent


@dataclass(frozen=True)
class UnderlyingForms:
    """The first of a word's underlying forms, shortest first. The empty word is `∅`.

    `count` is `None` for infinitely many. If `is_complete` is false, a limit cut the search short, and there
    may be more than `count`. `notes` say what the search does not cover.
    """

    forms: list[str]
    count: int | None
    is_complete: bool
    notes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.forms)

    def __iter__(self) -> Iterator[str]:
        return iter(self.forms)


@dataclass(frozen=True)
class Conflict:
    """A word in which two rules interact, with its output in the grammar's order and in the other."""

    relation: Literal["feeding", "bleeding", "counterfeeding", "counterbleeding", "other"]
    word: str
    output: str
    swapped: str


@dataclass(frozen=True)
class Interaction:
    """Two rules. They `commute` if swapping them changes no word."""

    earlier: str
    later: str
    commute: bool | Unknown
    relations: tuple[Conflict, ...]


@dataclass(frozen=True, repr=False)
class Order(Shown):
    """How each pair of rules interacts. `notes` say why any is unknown."""

    pairs: tuple[Interaction, ...]
    notes: tuple[str, ...]
    text: str

    def __len__(self) -> int:
        return len(self.pairs)

    def __iter__(self) -> Iterator[Interaction]:
        return iter(self.pairs)


@dataclass(frozen=True, repr=False)
class Export:
    """The content of a file. For AT&T text, `symbols` is the table that OpenFst needs."""

    format: Format
    content: bytes
    symbols: str | None
    summary: str
    notes: tuple[str, ...]

    @property
    def text(self) -> str:
        """The content of any format but `pfst`."""
        if self.format == "pfst":
            raise ValueError("a .pfst is not text; take `content`")
        return self.content.decode()

    def __repr__(self) -> str:
        return f"<Export {self.format}: {self.summary}>"

    def _repr_svg_(self) -> str | None:
        return self.text if self.format == "svg" else None


def _with_notes(text: str, notes: list[str]) -> str:
    return text + "".join(f"note: {note}\n" for note in notes)


def tests(found: Any) -> Tests:
    said, totals = messages(found["messages"]), found["tests"]
    text = "".join(f"{message.text}\n" for message in said) + totals["text"]
    return Tests(totals["data"]["passed"], totals["data"]["failed"], said, text)


def comparison(data: Any, text: str) -> Comparison:
    difference = data["difference"]
    return Comparison(
        equivalent=difference is None,
        word=difference and difference["word"],
        outputs=difference and tuple(difference["outputs"]),
        is_shortest=data["is_shortest"],
        notes=tuple(data["notes"]),
        text=_with_notes(text, data["notes"]),
    )


def order(found: Any) -> Order:
    def interaction(pair: Any) -> Interaction:
        relations = tuple(Conflict(**conflict) for conflict in pair["relations"])
        return Interaction(pair["earlier"], pair["later"], or_unknown(pair["commute"]), relations)

    notes = found["notes"]
    return Order(tuple(map(interaction, found["pairs"])), tuple(notes), _with_notes(found["text"], notes))


def export(content: bytes, data: Any, text: str) -> Export:
    return Export(data["format"], content, data["symbols"], text, tuple(data["notes"]))
