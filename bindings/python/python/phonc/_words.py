"""Many words at once, and what to give for those that have no output."""

import re
from collections.abc import Callable, Iterable
from typing import Any, Literal, get_args

from ._errors import WordError, warn
from ._native import Rules
from ._options import Layout

Policy = Literal["raise", "none", "keep", "mark"]

UNMAPPED = "<?>"
_LINE_END = re.compile("([\r\n])")
_SURROGATE = re.compile("[\ud800-\udfff]")


def listed(words: Iterable[Any]) -> list[Any]:
    """Refuses what can be iterated, but not word by word."""
    if isinstance(words, str | bytes):
        raise TypeError("this takes many words; put a single one in a list")
    if len(getattr(words, "shape", ())) > 1:
        raise TypeError('this takes one column of words, as in `table["word"]`, and not the whole table')
    # NumPy, pandas, Arrow and Polars give their items far quicker so, and as Python's own strings.
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(words, method):
            words = getattr(words, method)()
            break
    return words if isinstance(words, list) else list(words)


def encodable(text: str) -> str:
    """Half of a surrogate pair, as a wrong decoding leaves it, becomes a character that no word has."""
    return _SURROGATE.sub("\ufffd", text)


def apply_one(rules: Rules, text: str, layout: Layout) -> str:
    if not isinstance(text, str):
        raise TypeError(
            f"{text!r:.60} is not text; `apply_all` takes many words, and copes with missing ones"
        )
    output, notes = rules.apply(encodable(text), layout)
    warn(notes)
    return output


def _fault(rules: Rules, item: object, layout: Layout) -> WordError | None:
    if not isinstance(item, str):
        fault = WordError(f"{item!r:.60} is not text")
        fault.word = item
        return fault
    try:
        rules.apply(encodable(item), layout)
    except WordError as error:
        return error.with_traceback(None)
    return None


def _mapped(rules: Rules, items: list[Any], layout: Layout) -> tuple[list[Any], list[int]]:
    """The outputs, and the places of the items that are not text or hold a word without an output."""
    found = rules.apply_lines(items, layout)
    warn(found["notes"])
    outputs, unmapped = found["outputs"], found["unmapped"]
    bad = [index for index, output in enumerate(outputs) if UNMAPPED in output] if unmapped else []
    # The mark may also be punctuation that was copied, or a segment.
    if sum(outputs[index].count(UNMAPPED) for index in bad) != unmapped:
        bad = [index for index in bad if _fault(rules, items[index], layout)]
    bad += [index for index in found["skipped"] if not isinstance(items[index], str)]

    # Items with line ends, such as the lines of a file, are taken apart and put together again.
    parts = {
        index: _LINE_END.split(items[index]) for index in found["skipped"] if isinstance(items[index], str)
    }
    if parts:
        owners = [index for index, pieces in parts.items() for _ in pieces[::2]]
        lines, bad_lines = _mapped(rules, [line for pieces in parts.values() for line in pieces[::2]], layout)
        bad += [owners[line] for line in bad_lines]
        waiting = iter(lines)
        for index, pieces in parts.items():
            pieces[::2] = [next(waiting) for _ in pieces[::2]]
            outputs[index] = "".join(pieces)
    return outputs, sorted(set(bad))


def apply_all(
    rules: Rules, words: Iterable[object], on_error: Policy | Callable[[WordError], object], layout: Layout
) -> list[Any]:
    if not callable(on_error) and on_error not in get_args(Policy):
        raise ValueError(f"on_error is {on_error!r}, but must be a function or one of {get_args(Policy)}")
    items = listed(words)
    outputs, bad = _mapped(rules, items, layout)
    for index in bad:
        if on_error == "none":
            outputs[index] = None
        elif on_error == "keep":
            outputs[index] = items[index]
        elif on_error == "mark":
            outputs[index] = outputs[index] or UNMAPPED
        elif error := _fault(rules, items[index], layout):
            error.index = index
            if not callable(on_error):
                error.args = (
                    f"item {index}: {error}\n`on_error=` says what such an item is to give instead",
                )
                raise error
            outputs[index] = on_error(error)
    return outputs
