#!/usr/bin/env python3
"""Trains each learner on 90% of the CMU dictionary, and scores it on the other 10%."""

import random
import subprocess

import cmu
from measure import print_table, run

OSTIA_SIZES = [1_000, 2_000, 4_000, 8_000, 16_000, 32_000]


def apply(phonc, machine, words, *flags):
    text = "".join(word + "\n" for word in words)
    return subprocess.run([phonc, "apply", machine, *flags], input=text, capture_output=True, encoding="utf-8").stdout.splitlines()


def score(phonc, grammar, training, held_out, *flags):
    pairs, machine, messages = (cmu.WORK / name for name in ["pairs.tsv", "learned.pfst", "messages"])
    pairs.write_text("".join(f"{a}\t{b}\n" for a, b in training), "utf-8")
    cost = run([phonc, "learn", pairs, "-o", machine, "--inventory", grammar, *flags], stderr=messages)
    said = messages.read_text("utf-8")
    costs = [f"{cost.cpu:.1f} s", f"{cost.mebibytes:.0f} MiB"]
    if cost.status:
        return ["over the limit" if "finds no" not in said else "refuses the data", "", "", *costs]
    outputs = apply(phonc, machine, [word for word, _ in held_out], "--mark-guesses")
    correct = sum(output.removesuffix("?") == expected for output, (_, expected) in zip(outputs, held_out))
    attested = sum(not output.endswith(("?", "<?>")) for output in outputs)
    window = said.split(" with ")[1].split(" on ")[0] + ", " if " with k" in said else ""
    states = said.split(" gives ")[1].split(", reading")[0]
    return [window + states, f"{correct / len(held_out):.2%}", f"{attested / len(held_out):.2%}", *costs]


def main():
    phonc = cmu.build_phonc()
    words = sorted(set(cmu.words()))
    random.Random(0).shuffle(words)
    flapping = cmu.WORK / "flapping.phon"
    lines = cmu.ENGLISH.read_text("utf-8").split("\nrule ")
    flapping.write_text("\nrule ".join([lines[0], next(rule for rule in lines if rule.startswith("flapping:"))]) + "\n", "utf-8")
    for grammar in [flapping, cmu.ENGLISH]:
        pairs = list(zip(words, apply(phonc, grammar, words)))
        held_out, training = pairs[: len(pairs) // 10], pairs[len(pairs) // 10 :]
        rows = [["change nothing", "", f"{sum(a == b for a, b in held_out) / len(held_out):.2%}", "", "", ""]]
        for algorithm in ["islfla", "sosfia", "oslfia", "ostia"]:
            for fill in [[], ["--fill"]]:
                rows.append([" ".join([algorithm, *fill]), *score(phonc, grammar, training, held_out, "--algorithm", algorithm, *fill)])
        for size in OSTIA_SIZES:
            rows.append([f"ostia --fill, {size:,} pairs", *score(phonc, grammar, training[:size], held_out, "--algorithm", "ostia", "--fill")])
            if not rows[-1][2]:
                break
        print(f"\n{grammar.stem}: {len(training):,} pairs to train on, {len(held_out):,} held out\n")
        print_table(["Learner", "Result", "Accuracy", "Coverage", "CPU time", "Memory"], rows)


if __name__ == "__main__":
    main()
