#!/usr/bin/env python3
"""Times each command on a long cascade, and the everyday ones beside another build of phonc."""

import argparse
import math
import pathlib
import re
import statistics
import sys

import cmu
from measure import print_table, run

APPLIED_WORDS = 200_000
UNAPPLIED_WORDS = 10

Arguments = list[str | pathlib.Path]


def row(title: str, arguments: Arguments, builds: list[pathlib.Path], rounds: int) -> list[str]:
    """Medians over rounds in which the builds take turns. The first build is this one."""
    turns = [[run([build, *arguments]) for build in builds] for _ in range(rounds)]
    if any(cost.status for costs in turns for cost in costs):
        sys.exit(f"this failed: phonc {' '.join(map(str, arguments))}")
    own = [costs[0] for costs in turns]
    ratio = statistics.median(costs[-1].cpu / costs[0].cpu for costs in turns)
    return [
        title,
        f"{statistics.median(cost.cpu for cost in own):.2f} s",
        f"{statistics.median(cost.wall for cost in own):.2f} s",
        f"{ratio:.1f}×" if len(builds) > 1 else "",
    ]


def write_lines(name: str, lines: list[str]) -> pathlib.Path:
    path: pathlib.Path = cmu.WORK / name
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar", type=pathlib.Path)
    parser.add_argument("pairs", type=pathlib.Path, help="underlying and surface forms, with spaces between segments")
    parser.add_argument("--check", type=pathlib.Path, nargs="*", default=[], help="further grammars to check")
    parser.add_argument("--against", type=pathlib.Path, help="the other build")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    own = [cmu.build_phonc()]
    both = own + ([options.against] if options.against else [])
    grammar = options.grammar
    cmu.WORK.mkdir(parents=True, exist_ok=True)

    pairs = [line.split("\t") for line in options.pairs.read_text("utf-8").splitlines()]
    inputs = [pair[0] for pair in pairs] * math.ceil(APPLIED_WORDS / len(pairs))
    spread = pairs[:: math.ceil(len(pairs) / UNAPPLIED_WORDS)]
    words = write_lines("segmented", inputs)
    surface = write_lines("surface", [pair[1].replace(" ", "") for pair in spread])
    table = write_lines("english.csv", [f"{number},{word},gloss" for number, word in enumerate(cmu.words() * 8)])
    rules = re.findall(r"(?m)^rule (\w+)", grammar.read_text("utf-8"))

    work: list[tuple[str, Arguments, list[pathlib.Path]]] = [
        (f"`check`, {path.stem}", ["check", path], both) for path in [grammar, *options.check]
    ]
    work += [
        ("`compile`", ["compile", grammar, "-o", cmu.WORK / "scale.pfst"], both),
        (f"`apply --segmented`, {len(inputs):,} words", ["apply", grammar, "--segmented", words], both),
        ("`apply --column`, English", ["apply", cmu.ENGLISH, "--column", "2", table], both),
        ("`equiv` with itself", ["equiv", grammar, grammar], own),
        (f"`unapply`, {len(spread)} words", ["unapply", grammar, surface], own),
        ("`order`, one rule", ["order", grammar, rules[len(rules) // 2]], own),
        ("`order`, all", ["order", grammar], own),
    ]
    rows = [row(title, arguments, builds, options.rounds) for title, arguments, builds in work]
    print_table(["Work", "CPU time", "Wall time", "Against the other build"], rows)


if __name__ == "__main__":
    main()
