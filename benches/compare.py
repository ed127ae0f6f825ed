#!/usr/bin/env python3
"""Compares phonc with foma and HFST, after checking that all three give the same output.

The English cascade always runs. Each further cascade is three arguments: a grammar, a foma script
that leaves the same cascade on the stack, and a word list, which may be gzipped.
"""

import argparse
import gzip
import math
import os
import pathlib
import shutil
import statistics
import subprocess
import sys
import unicodedata

import cmu
from measure import print_table, run

LEAST_WORDS = 1_000_000


def find_peers():
    if all(map(shutil.which, ["foma", "flookup", "hfst-optimized-lookup"])):
        return
    if not shutil.which("apt-get"):
        sys.exit("install foma and HFST, and put them on the PATH")
    root = [] if os.geteuid() == 0 else ["sudo"]
    subprocess.run([*root, "apt-get", "update", "-qq"], check=True)
    subprocess.run([*root, "apt-get", "install", "-y", "-qq", "foma", "hfst"], check=True)


def outputs(path, tool):
    lines = unicodedata.normalize("NFD", path.read_text("utf-8")).split("\n")[:-1]
    return [line.split("\t")[1] for line in lines if line] if tool == "hfst" else lines


def compare(phonc, grammar, script, words, rounds):
    """One row of ratios. Each is the median over rounds in which the tools take turns."""
    work = cmu.WORK / grammar.stem
    work.mkdir(exist_ok=True)
    words = words * math.ceil(LEAST_WORDS / len(words))
    listed, pfst, binary, att, hfst = (work / name for name in ["words", "x.pfst", "x.bin", "x.att", "x.ol"])
    listed.write_text("\n".join(words) + "\n", "utf-8")
    foma = ["foma", "-q", "-l", script, "-e"]
    run([*foma, f"write att {att}", "-e", "quit"])
    subprocess.run(["hfst-txt2fst", "-i", att, "-o", work / "x.hfst"], check=True)
    subprocess.run(["hfst-fst2fst", "-O", "-i", work / "x.hfst", "-o", hfst], check=True)
    builders = {
        "foma": [*foma, f"save stack {binary}", "-e", "quit"],
        "compile": [phonc, "compile", grammar, "-o", pfst],
        "check": [phonc, "check", grammar],
    }
    mappers = {
        "flookup": ["flookup", "-i", "-x", "-w", "", binary],
        "one": [phonc, "apply", pfst, "--threads", "1"],
        "two": [phonc, "apply", pfst, "--threads", "2"],
        "hfst": ["hfst-optimized-lookup", hfst],
    }
    # What the computer itself gains from a second core, with nothing shared.
    builders["pair"] = ["sh", "-c", '"$@" >"$0.1" & "$@" >"$0.2"; wait', work / "pair", *mappers["one"], listed]
    costs = {name: [] for name in [*builders, *mappers]}
    for _ in range(rounds):
        for name, command in builders.items():
            for stale in work.glob("pair.*"):
                stale.unlink()
            costs[name].append(run(command))
        for name, command in mappers.items():
            costs[name].append(run(command, stdin=listed, stdout=work / name))
    if failed := [name for name, runs in costs.items() if any(cost.status for cost in runs)]:
        sys.exit(f"{grammar}: these runs failed: {', '.join(failed)}")
    expected = outputs(work / "flookup", "flookup")
    if differing := [name for name in mappers if outputs(work / name, name) != expected]:
        sys.exit(f"{grammar}: the output of {', '.join(differing)} is not flookup's; see {work}")

    def median(name, field="cpu"):
        return statistics.median(getattr(cost, field) for cost in costs[name])

    def ratio(peer, own, field="cpu"):
        each = [getattr(a, field) / getattr(b, field) for a, b in zip(costs[peer], costs[own])]
        return f"{statistics.median(each):.1f}× ({median(own, field):.2f} s against {median(peer, field):.2f} s)"

    ratios = [ratio("flookup", "one"), ratio("hfst", "one"), ratio("foma", "compile"), ratio("foma", "check")]
    ceiling = statistics.median(2 * one.wall / pair.wall for one, pair in zip(costs["one"], costs["pair"]))
    return [f"{grammar.stem}, {len(words):,} words", *ratios, ratio("one", "two", "wall"), f"{ceiling:.1f}×"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=pathlib.Path, metavar="GRAMMAR SCRIPT WORDS")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if len(arguments.files) % 3:
        parser.error("each cascade needs a grammar, a foma script and a word list")
    if missing := [path for path in arguments.files if not path.is_file()]:
        parser.error(f"there is no file {missing[0]}")
    find_peers()
    phonc = cmu.build_phonc()
    cascades = [(cmu.ENGLISH, cmu.ENGLISH.with_suffix(".foma"), cmu.words())]
    for grammar, script, listed in zip(*[iter(arguments.files)] * 3):
        data = gzip.decompress(listed.read_bytes()) if listed.suffix == ".gz" else listed.read_bytes()
        cascades.append((grammar, script, data.decode("utf-8").split()))
    columns = [compare(phonc, *cascade, arguments.rounds) for cascade in cascades]
    headings = ["", "`apply` against flookup", "`apply` against hfst-optimized-lookup", "`compile` against foma"]
    headings += ["`check` against foma's compile", "Two threads against one, wall time", "Two separate processes against one"]
    header, *rows = zip(headings, *columns)
    print_table(header, rows)


if __name__ == "__main__":
    main()
