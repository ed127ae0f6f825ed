"""Exceptions and warnings."""

import json
import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType

from ._messages import Message, messages


class Error(Exception):
    """What phonc could not do, and why. Its text is what the command would print."""

    #: Those that point into a grammar, if it is about one.
    messages: Sequence[Message] = ()


class GrammarError(Error, ValueError):
    """A grammar or pattern has mistakes."""

    def _render_traceback_(self) -> list[str]:
        # In IPython. The message points into the grammar, and Python's frames would only bury it.
        return f"GrammarError: {self}".splitlines()


class WordError(Error, ValueError):
    """A word has no output."""

    word: object = None
    #: The character that is not in the inventory, if that is the reason.
    stray: str | None = None
    #: The item's place in the list, from 0, if it came in one.
    index: int | None = None


class UnknownNameError(Error, LookupError):
    """There is no rule of this name."""


class NotInClassError(Error):
    """The function is proved not to be subsequential, ISL or OSL, as it would have to be."""


class DataError(Error, ValueError):
    """Nothing can be learned from the pairs."""

    #: The pairs to look at, from 1.
    lines: Sequence[int] = ()


class LimitError(Error):
    """The work went over a limit, so the answer is unknown."""


class FileError(Error, OSError):
    """A file is not what it should be, or could not be written."""


class PhoncWarning(UserWarning):
    """Something doubtful about a grammar or its words, or something that a result leaves out."""


_BY_KIND: dict[str, type[Error]] = {
    "grammar": GrammarError,
    "word": WordError,
    "unknown-name": UnknownNameError,
    "not-in-class": NotInClassError,
    "data": DataError,
    "limit": LimitError,
    "not-compiled": LimitError,
    "unreadable": FileError,
    "unwritable": FileError,
}


def from_json(failure: str) -> Error:
    """The native module raises what this returns."""
    found = json.loads(failure)
    details = found["details"]
    error = _BY_KIND.get(details["kind"], Error)(found["text"].rstrip("\n"))
    error.messages = messages(found["messages"])
    vars(error).update({key: details[key] for key in ("word", "stray", "lines") if key in details})
    return error


def warn(notes: Iterable[str]) -> None:
    """Each is put down to the caller's own line."""
    for note in notes:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(note, PhoncWarning, stacklevel=level)
