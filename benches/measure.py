"""Whole-process measurements."""

import collections
import os
import subprocess
import time

Cost = collections.namedtuple("Cost", "cpu wall mebibytes status")


def run(command, stdin=os.devnull, stdout=os.devnull, stderr=os.devnull):
    """CPU time is user plus system."""
    with open(stdin, "rb") as source, open(stdout, "wb") as sink, open(stderr, "wb") as messages:
        start = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdin=source, stdout=sink, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024, process.returncode)


def print_table(header, rows):
    print("\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows]), flush=True)
