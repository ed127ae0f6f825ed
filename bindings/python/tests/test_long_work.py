"""Other threads run during long work, and Ctrl-C ends it."""

import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from phonc import Grammar

# Each rule doubles the states of the cascade, and the limit is far away, so these take minutes.
LETTERS = "abcdefghijklmnopqrstuvwxyz"
RULES = "".join(
    "rule r{}: {} -> {} / {} [] [] _ [] [] {}\n".format(
        n, *(LETTERS[at % 26] for at in (n, 7 * n + 3, 3 * n, 5 * n))
    )
    for n in range(400)
)
SLOW = f"symbols {' '.join(LETTERS)}\n{RULES}"
WORK = {
    "check": lambda grammar: grammar.check(),
    "order": lambda grammar: grammar.order(),
    "explain": lambda grammar: grammar.explain(),
    "export": lambda grammar: grammar.export("att"),
    "interpret": lambda grammar: grammar.interpret("abc\n" * 3_000_000),
    "apply_all": lambda grammar: grammar.apply_all([LETTERS * 1000] * 3000),
    "trace_all": lambda grammar: grammar.trace_all([LETTERS] * 3000),
}


@pytest.fixture(scope="module")
def slow():
    return Grammar.parse(SLOW, max_states=5_000_000)


@pytest.fixture
def as_in_a_terminal():
    # A process that is started in the background ignores the signal.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, usual)


@pytest.mark.parametrize("name", WORK)
def test_ctrl_c_interrupts_and_spoils_nothing(slow, as_in_a_terminal, name):
    finished = []
    # The timer's thread can only run while the work has let go of the lock.
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        finished.append(WORK[name](slow))
        timer.join()
    assert not finished
    assert slow.rule("r0").check().cascade.isl == 7


def test_other_threads_run_during_apply_all(turkish):
    machine, words, turns = turkish.compile(), ["kitab+DA"] * 500_000, []
    is_due, usual = threading.Event(), sys.getswitchinterval()
    other = threading.Thread(target=lambda: is_due.wait() and turns.append("other"))
    other.start()
    # Python will not take the lock from this thread by itself.
    sys.setswitchinterval(1000)
    try:
        is_due.set()
        # On a busy machine, the other thread may not get a processor during the first call.
        for _ in range(20):
            machine.apply_all(words)
            if turns:
                break
        turns.append("own")
    finally:
        sys.setswitchinterval(usual)
    other.join()
    assert turns == ["other", "own"]


def test_threads_share_a_grammar(examples):
    grammar = Grammar.load(examples / "turkish.phon")
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(grammar.apply_all, [["ev+lAr"] * 5000] * 8)) == [["evler"] * 5000] * 8
