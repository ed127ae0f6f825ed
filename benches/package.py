#!/usr/bin/env python3
"""`apply_all` of the installed Python package on a million words, beside the command."""

import argparse
import pathlib
import random
import statistics
import sysconfig
import time

import cmu
import phonc
from measure import print_table, run

REPEATS = 8
TURKISH = pathlib.Path(__file__).parents[1] / "examples/turkish.phon"


def turkish_words(count: int) -> list[str]:
    draw = random.Random(1)
    consonants, vowels = "p b t d tʃ dʒ k ɡ f v s z ʃ ʒ h m n l r j".split(), "iyɯueøao"

    def word() -> str:
        stem = "".join(draw.choice(consonants) + draw.choice(vowels) for _ in range(draw.randint(1, 3)))
        return stem + draw.choice(consonants) + draw.choice(["", "+lAr", "+I", "+DA", "+lAr+Im"])

    return [word() for _ in range(count)]


def row(grammar: pathlib.Path, words: list[str], commands: list[pathlib.Path], rounds: int) -> list[str]:
    listed, printed = cmu.WORK / "listed", cmu.WORK / "printed"
    listed.write_text("".join(f"{word}\n" for word in words), "utf-8")
    # Read back, so that each word is a string of its own, as in a real list.
    words, machine = listed.read_text("utf-8").splitlines(), phonc.Grammar.load(grammar).compile()
    turns = []
    for _ in range(rounds):
        start = time.perf_counter()
        outputs = machine.apply_all(words)
        own = time.perf_counter() - start
        turns.append([own, *(run([command, "apply", grammar, listed], stdout=printed).wall for command in commands)])
        assert outputs == printed.read_text("utf-8").splitlines()
        del outputs
    seconds = [statistics.median(column) for column in zip(*turns)]
    ratios = [statistics.median(turn[0] / turn[column] for turn in turns) for column in range(1, len(seconds))]
    against = [f"{ratio:.1f}× ({other:.3f} s)" for ratio, other in zip(ratios, seconds[1:])]
    return [grammar.stem, f"{seconds[0]:.3f} s", *against]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    rounds = parser.parse_args().rounds
    commands = [pathlib.Path(sysconfig.get_path("scripts")) / "phonc", cmu.build_phonc()]
    cases = [(cmu.ENGLISH, cmu.words() * REPEATS), (TURKISH, turkish_words(1_000_000))]
    header = ["Grammar", "apply_all", "Against the package's command", "Against cargo's"]
    print_table(header, [row(grammar, words, commands, rounds) for grammar, words in cases])


if __name__ == "__main__":
    main()
