"""Turing machine steps a second, beside automata-lib: `python -m benchmarks.machines`.

Both sides have their machine built beforehand and must agree on every word. Ours runs with its proofs of looping on.
"""

from collections.abc import Sequence

from automata.tm.dtm import DTM

from benchmarks.timing import print_table, show_ratio, show_seconds, side_by_side
from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.turing import kernel
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.runner import Runner
from grader.theory.words import Word, words_up_to

ABC = """
    0 a 1 X R, 0 _ yes _ R, 0 Y 4 Y R, 1 a 1 a R, 1 Y 1 Y R, 1 b 2 Y R, 2 b 2 b R, 2 Z 2 Z R, 2 c 3 Z L,
    3 a 3 a L, 3 b 3 b L, 3 Y 3 Y L, 3 Z 3 Z L, 3 X 0 X R, 4 Y 4 Y R, 4 Z 4 Z R, 4 _ yes _ R
"""
PALINDROMES = """
    0 a A _ R, 0 b B _ R, 0 _ yes _ R, A a A a R, A b A b R, A _ a _ L, B a B a R, B b B b R, B _ b _ L,
    a a back _ L, a _ yes _ R, b b back _ L, b _ yes _ R, back a back a L, back b back b L, back _ 0 _ R
"""
ALPHABET = ("a", "b", "c")


def measure(rules: str, words: Sequence[Word]) -> list[str]:
    rows = [rule.split() for rule in rules.split(",")]
    states = tuple(dict.fromkeys(state for row in rows for state in (row[0], row[2])))
    transitions = (
        Transition(p, (read,), q, (write,), ("L" if move == "L" else "R",)) for p, read, q, write, move in rows
    )
    runner = Runner(TuringMachine(states, "0", frozenset({"yes"}), tuple(transitions)), ALPHABET)
    peer = DTM(
        states=set(states),
        input_symbols=set(ALPHABET),
        tape_symbols={*ALPHABET, *"XYZ_"},
        transitions={state: {row[1]: tuple(row[2:]) for row in rows if row[0] == state} for state, *_ in rows},
        initial_state="0",
        blank_symbol="_",
        final_states={"yes"},
    )
    texts = ["".join(word) for word in words]

    def ours() -> list[Run]:
        return runner.run_all(words, 10**8, Budget(10**9))

    def theirs() -> list[bool]:
        return [peer.accepts_input(text) for text in texts]

    runs = ours()
    if [run.outcome == "accept" for run in runs] != theirs():
        raise SystemExit("The two sides disagree.")
    steps = sum(run.steps for run in runs)
    our_time, their_time = side_by_side(ours, theirs, rounds=3)
    rates = [f"{steps / seconds / 1e6:.3g} million ({show_seconds(seconds)})" for seconds in (our_time, their_time)]
    return [f"{steps:,}", *rates, show_ratio(their_time / our_time)]


def main() -> None:
    kernel.warm()
    half = tuple("ab"[number.bit_count() % 2] for number in range(200))
    jobs = {
        "aⁿbⁿcⁿ, n = 200": (ABC, [tuple("a" * 200 + "b" * 200 + "c" * 200)]),
        "aⁿbⁿcⁿ, n = 1 to 50": (ABC, [tuple("a" * n + "b" * n + "c" * n) for n in range(1, 51)]),
        "a palindrome of length 400": (PALINDROMES, [half + half[::-1]]),
        "aⁿbⁿcⁿ, all words up to length 9": (ABC, list(words_up_to(ALPHABET, 9))),
    }
    rows = [[name, *measure(*job)] for name, job in jobs.items()]
    print_table("Turing machine steps a second", ["machine and input", "steps", "ours", "automata-lib", "ratio"], rows)


if __name__ == "__main__":
    main()
