#!/usr/bin/env python3
"""Imported languages of Epitran beside Epitran itself, on Debian's wfrench, wngerman and wdutch."""

import argparse
import pathlib
import statistics
import time

import cmu
import epitran  # type: ignore[import-untyped]
from measure import print_table, run

LISTS = {"fra-Latn": "french", "deu-Latn": "ngerman", "nld-Latn": "dutch"}
MAPS = pathlib.Path(epitran.__file__).parent / "data" / "map"


def row(phonc: pathlib.Path, code: str, rounds: int) -> list[str]:
    words = pathlib.Path("/usr/share/dict", LISTS[code]).read_text("utf-8").split()
    listed, printed, grammar, machine = (cmu.WORK / name for name in ("listed", "printed", "imported.phon", "imported.pfst"))
    listed.write_text("".join(f"{word}\n" for word in words), "utf-8")
    importing = run([phonc, "import", MAPS / f"{code}.csv", "-o", grammar])
    assert importing.status == 0 and run([phonc, "compile", grammar, "-o", machine]).status == 0
    peer, turns = epitran.Epitran(code), []
    for _ in range(rounds):
        start = time.process_time()
        expected = [peer.transliterate(word) for word in words]
        turn = [time.process_time() - start]
        for rules in (grammar, machine):
            turn.append(run([phonc, "apply", "--threads", 1, rules, listed], stdout=printed).cpu)
            assert printed.read_text("utf-8").splitlines() == expected
        turns.append(turn)
    seconds = [statistics.median(column) for column in zip(*turns)]
    against = [f"{statistics.median(turn[0] / turn[own] for turn in turns):.0f}× ({seconds[own]:.2f} s)" for own in (1, 2)]
    return [code, f"{len(words):,}", f"{seconds[0]:.1f} s", *against, f"{importing.cpu:.2f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds, phonc = parser.parse_args().rounds, cmu.build_phonc()
    header = ["Language", "Words", "Epitran", "`apply` on the grammar", "On a `.pfst`", "`import`"]
    print_table(header, [row(phonc, code, rounds) for code in LISTS])


if __name__ == "__main__":
    main()
