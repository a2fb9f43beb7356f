"""Machines and grammars for the tests, and a naive simulator to hold the real ones against."""

from hypothesis import strategies as st

from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.turing.machine import Transition, TuringMachine


def machine(text, **conventions):
    """Rules `source read target write move`, split by `;`, one character a tape. The first starts; `yes` accepts."""
    rows = [rule.split() for rule in text.split(";")]
    rules = tuple(Transition(p, tuple(read), q, tuple(write), tuple(move)) for p, read, q, write, move in rows)
    states = tuple(dict.fromkeys(state for rule in rules for state in (rule.source, rule.target)))
    settings = {"accepting": frozenset({"yes"}), "rejecting": frozenset({"no"}), **conventions}
    settings |= {marked: frozenset(settings[marked]).intersection(states) for marked in ("accepting", "rejecting")}
    return TuringMachine(states, states[0], transitions=rules, tapes=len(rules[0].read), **settings)


def grammar(text):
    """Rules `left>right|right`, split by spaces. Capitals are variables, and S starts."""

    def form(letters):
        return tuple(Variable(letter) if letter.isupper() else letter for letter in letters)

    sides = [rule.split(">") for rule in text.split()]
    rules = (Rule(form(left), form(right)) for left, rights in sides for right in rights.split("|"))
    return Grammar(Variable("S"), tuple(rules))


ABC = machine(
    "0 a 1 X R; 0 _ yes _ R; 1 a 1 a R; 1 Y 1 Y R; 1 b 2 Y R; 2 b 2 b R; 2 Z 2 Z R; 2 c 3 Z L; 3 a 3 a L; 3 b 3 b L;"
    "3 Y 3 Y L; 3 Z 3 Z L; 3 X 0 X R; 0 Y 4 Y R; 4 Y 4 Y R; 4 Z 4 Z R; 4 _ yes _ R"
)
GUESSED_WW = machine(
    "s __ yes __ SS; s a_ 0 aa RR; s b_ 0 bb RR; 0 a_ 0 aa RR; 0 b_ 0 bb RR; 0 a_ 1 a_ SL; 0 b_ 1 b_ SL;"
    "1 aa 1 aa SL; 1 ab 1 ab SL;"
    "1 ba 1 ba SL; 1 bb 1 bb SL; 1 a_ 2 a_ SR; 1 b_ 2 b_ SR; 2 aa 2 aa RR; 2 bb 2 bb RR; 2 __ yes __ SS"
)
BOUNCER = machine("0 a 0 a R; 0 _ 1 a L; 1 a 1 a L; 1 _ 0 a R")


@st.composite
def busy_machines(draw, tapes=1, deterministic=True):
    """Machines under any conventions with a rule for nearly everything, so that most runs are long."""
    rng = draw(st.randoms(use_true_random=True))
    working, symbols = ["p", "q", "r"][: rng.randint(1, 3)], rng.choice(["_a", "_a", "_aS", "_aN"])
    reads = [""]
    for _ in range(tapes):
        reads = [read + symbol for read in reads for symbol in symbols]
    rules = [
        f"{state} {read} {rng.choice(working * 6 + ['yes', 'yes', 'no'])} {''.join(rng.choices(symbols, k=tapes))} "
        + "".join(rng.choices("LLRRRS", k=tapes))
        for state in working
        for read in reads
        for _ in range(rng.choice([0] + [1] * 15 + ([] if deterministic else [2] * 4)) or (read == reads[0]))
    ]
    return machine(
        ";".join(rules),
        tape=rng.choice(["two-way", "two-way", "one-way", "one-way-hang"]),
        head=rng.choice(["first", "after"]),
        accept=rng.choice(["state", "halt", "answer"]),
        output=rng.choice(["tape", "from-head", "exact"]),
    )


def naive_levels(tm, word, steps):
    """The set of configurations (state, heads, cells that are not blank) after 0, 1, 2, … steps."""
    start = tm.head == "after"
    cells = frozenset(((0, at), symbol) for at, symbol in enumerate(word, start) if symbol != tm.blank)
    level = {(tm.start, (len(word) + 1 if start else 0,) + (0,) * (tm.tapes - 1), cells)}
    for _ in range(steps + 1):
        yield level
        following = set()
        for state, heads, cells in level:
            read = tuple(dict(cells).get(place, tm.blank) for place in enumerate(heads))
            for rule in tm.transitions:
                if rule[:2] == (state, read) and state not in tm.accepting | tm.rejecting:
                    moved = [head + "LSR".index(move) - 1 for head, move in zip(heads, rule.move, strict=True)]
                    if tm.tape != "one-way-hang" or min(moved) >= 0:
                        moved = moved if tm.tape == "two-way" else [max(head, 0) for head in moved]
                        written = dict(cells) | dict(zip(enumerate(heads), rule.write, strict=True))
                        kept = frozenset(cell for cell in written.items() if cell[1] != tm.blank)
                        following.add((rule.target, tuple(moved), kept))
        level = following
