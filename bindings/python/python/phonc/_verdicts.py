"""How local rules are, and why."""

import difflib
import enum
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any, Final, Literal

from ._display import Shown, framed, preformatted
from ._errors import UnknownNameError
from ._messages import Message, messages, witness
from ._options import Direction


class Unknown(str, enum.Enum):
    """The type of `UNKNOWN`, which stands where a limit left a question open. It equals `"unknown"`."""

    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        raise TypeError("the answer is unknown, so neither true nor false; test for `is phonc.UNKNOWN` first")

    def __repr__(self) -> str:
        return "unknown"

    __str__ = __repr__


UNKNOWN: Final = Unknown.UNKNOWN

#: The least k or number of states, `None` if it is proved that there is none, or `UNKNOWN`.
Answer = int | None | Unknown


def or_unknown(answer: Any) -> Any:
    return UNKNOWN if answer == "unknown" else answer


@dataclass(frozen=True)
class Tier:
    """The segments that count, and the window that is enough once all others are skipped."""

    kind: Literal["tier-isl", "tier-osl"]
    k: int
    direction: Direction
    name: str
    members: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Verdict:
    """How local one rule is, or the cascade.

    `isl`, `left_osl` and `right_osl` are the least k, and the states are those of the minimal transducer
    that starts at that end. Each is `None` where it is proved that there is none, and may be `UNKNOWN`.
    `tiers` are sought only for what is non-local. An optional rule is judged as if it were obligatory.
    `iosl` and `sides` are as in the JSON of `phonc check`.
    """

    name: str
    isl: Answer
    left_osl: Answer
    right_osl: Answer
    left_states: Answer
    right_states: Answer
    tiers: tuple[Tier, ...] | Unknown
    iosl: Mapping[str, int | str] | None | Unknown = field(hash=False)
    sides: str | None
    optional: bool
    summary: str

    @property
    def is_local(self) -> bool | Unknown:
        """Whether it is ISL, or OSL from some end."""
        windows = (self.isl, self.left_osl, self.right_osl)
        if any(isinstance(k, int) for k in windows):
            return True
        return UNKNOWN if UNKNOWN in windows else False

    def __repr__(self) -> str:
        return f"{self.name}: {self.summary}"

    def _repr_html_(self) -> str:
        return framed(f"<b>{escape(self.name)}</b>: {escape(self.summary)}")


@dataclass(frozen=True, repr=False)
class Report(Shown):
    """What `check` found. `notes` say, among other things, what a limit left unknown or unchecked."""

    rules: tuple[Verdict, ...]
    cascade: Verdict
    syllables: Verdict | None
    messages: tuple[Message, ...]
    notes: tuple[str, ...]
    text: str
    html: str

    def rule(self, name: str) -> Verdict:
        """The verdict on the rule of this name, or on `cascade`."""
        verdicts = [*self.rules, self.cascade, *filter(None, [self.syllables])]
        for verdict in verdicts:
            if unicodedata.normalize("NFD", verdict.name) == unicodedata.normalize("NFD", name):
                return verdict
        similar = difflib.get_close_matches(name, [verdict.name for verdict in verdicts], n=1)
        raise UnknownNameError(
            f"there is no rule `{name}`" + "".join(f"; did you mean `{other}`?" for other in similar)
        )

    def _repr_html_(self) -> str:
        return framed(self.html)


@dataclass(frozen=True)
class Evidence:
    """One question, its answer, and the underlying and surface forms that prove it."""

    heading: str
    text: str
    witness: tuple[tuple[str, str], ...]


@dataclass(frozen=True, repr=False)
class Explanation(Shown):
    """The proof of a verdict. `effects` has the results that one rule gives each segment."""

    evidence: tuple[Evidence, ...]
    effects: Mapping[str, tuple[str, ...]] = field(hash=False)
    text: str
    html: str

    def _repr_html_(self) -> str:
        return framed(self.html)


def _verdict(data: Any, text: str) -> Verdict:
    def tier(found: Any) -> Tier:
        return Tier(found["class"], found["k"], found["direction"], found["tier"], tuple(found["members"]))

    keys = ("isl", "left_osl", "right_osl", "left_states", "right_states", "iosl")
    return Verdict(
        name=data["name"],
        **{key: or_unknown(data[key]) for key in keys},
        tiers=UNKNOWN if data["tiers"] == "unknown" else tuple(map(tier, data["tiers"])),
        sides=or_unknown(data.get("sides")),
        optional=data.get("optional", False),
        summary=text,
    )


def report(found: Any) -> Report:
    *rules, cascade = (_verdict(**judgement) for judgement in found["judgements"])
    said = messages(found["messages"])
    return Report(
        rules=tuple(rules),
        cascade=cascade,
        syllables=found["syllables"] and _verdict(**found["syllables"]),
        messages=said,
        notes=tuple(found["report"]["data"]["notes"]),
        text="".join(f"{message.text}\n" for message in said) + found["report"]["text"],
        html="".join(preformatted(message.text) for message in said) + found["html"],
    )


def explanation(found: Any) -> Explanation:
    data = found["explanation"]["data"]
    return Explanation(
        evidence=tuple(
            Evidence(one["heading"], one["text"], witness(one["witness"])) for one in data["evidence"]
        ),
        effects={effect["segment"]: tuple(effect["results"]) for effect in data["effects"]},
        text=found["explanation"]["text"],
        html=found["html"],
    )
