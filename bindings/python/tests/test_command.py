"""The `phonc` command that comes with the package."""

import os
import signal
import subprocess
import sysconfig
from pathlib import Path

import phonc
import pytest

PHONC = Path(sysconfig.get_path("scripts")) / "phonc"


def run(*arguments, **options):
    return subprocess.run([PHONC, *arguments], capture_output=True, encoding="utf-8", timeout=60, **options)


def test_it_prints_what_the_package_gives(turkish, examples):
    assert run("apply", examples / "turkish.phon", input="kitab+DA\n").stdout == "kitapta\n"
    assert run("check", examples / "turkish.phon").stdout == turkish.check().text
    assert run("--version").stdout == f"phonc {phonc.__version__}\n"


def test_its_statuses(examples):
    assert run("apply", examples / "turkish.phon", "-w", "x").returncode == 1
    misuse = run("aply")
    assert misuse.returncode == 2 and "Usage: phonc" in misuse.stderr


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
def test_ctrl_c_ends_it_quietly(examples):
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [PHONC, "apply", examples / "turkish.phon"], preexec_fn=as_in_a_terminal, **pipes
    ) as process:
        process.stdin.write(b"ev+lAr\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"evler\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (-signal.SIGINT, b"")
