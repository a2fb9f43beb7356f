"""Random small machines of the further models, and what each means, straight from its definition."""

from itertools import product

from grader.models.info import models_where
from grader.theory.regular.fst import Arc, Fst
from grader.theory.regular.two_way import Shift, TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.function_grammar import Frame, FunctionGrammar, Rewrite
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.stores import StoreMachine, StoreMove

AB = ("a", "b")
STATES = ("p", "q", "r")


def some(rng, among):
    return frozenset(item for item in among if rng.random() < 0.5)


def word(rng, symbols, most=2, least=0):
    return tuple(rng.choices(symbols, k=rng.randint(least, most)))


def distinct(items):
    return tuple(dict.fromkeys(items))


def two_way(rng, alphabet=AB, states=STATES):
    symbols = (*alphabet, *rng.choice([(), ("⊢", "⊣"), ("⊣",)]))
    slots = [slot for slot in product(states, symbols) for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 2]))]
    edges = distinct(Shift(*slot, rng.choice(states), rng.choice("RRRLLS")) for slot in slots)
    return TwoWay(states, states[0], frozenset(rng.sample(states, rng.choice([1] * 9 + [0]))), edges)


def fst(rng, alphabet=AB, states=STATES, others=("x", "y")):
    reads = [(), word(rng, alphabet, 2, 2), *[(symbol,) for symbol in alphabet] * 4]
    arcs = (Arc(rng.choice(states), rng.choice(reads), rng.choice(states), word(rng, others)) for _ in range(6))
    return Fst(states, states[0], some(rng, states), distinct(arcs))


def stores(rng, count, alphabet=AB, states=STATES, others=("X", "Y"), accept="final"):
    loaded = count == 1 and rng.random() < 0.3
    stored = (*others, *alphabet) if loaded else others
    reads = [()] if loaded else [(), ("¬",), word(rng, alphabet, 2), *[(symbol,) for symbol in alphabet] * 2]

    def words(most):
        return tuple(word(rng, stored, most) for _ in range(count))

    edges = distinct(
        StoreMove(rng.choice(states), rng.choice(reads), words(rng.choice([1, 1, 2])), rng.choice(states), words(2))
        for _ in range(rng.randint(1, 8))
    )
    accepting, marker = some(rng, states), "¬" if any("¬" in edge.read for edge in edges) else None
    accept = ("final" if accepting else "empty") if loaded else accept
    return StoreMachine(states, states[0], accepting, edges, words(1), accept, marker, loaded)


def enumerator(rng, alphabet=AB, states=STATES, blank="_"):
    tapes, symbols = rng.choice([1, 1, 2]), (blank, *alphabet[:2])
    rules = tuple(
        Transition(state, read, rng.choice(states), word(rng, symbols, tapes, tapes), word(rng, "LRRS", tapes, tapes))
        for state, read in product(states, product(symbols, repeat=tapes))
        if rng.random() < 0.9
    )
    tape, head = rng.choice(["two-way", "one-way", "one-way-hang"]), rng.choice(["first", "after"])
    machine = TuringMachine(states, states[0], frozenset(), rules, tapes=tapes, blank=blank, tape=tape, head=head)
    return Enumerator(machine, some(rng, states))


def function_grammar(rng, alphabet=AB, others=("S", "T")):
    """No rule lengthens a form, so that all derivations can be listed."""
    symbols = (*alphabet, *others)
    lefts = [(others[0],), *(word(rng, symbols, 2, 1) for _ in range(3))]
    rules = distinct(Rewrite(left, word(rng, symbols, len(left))) for left in lefts)
    frames = Frame(others[:1], word(rng, others, 1)), Frame(word(rng, others, 1), ())
    mentioned = {symbol for pair in (*rules, *frames) for side in pair for symbol in side}
    return FunctionGrammar(rules, frozenset(mentioned - {*alphabet, "_"}), *frames)


def closure(first, following):
    seen, waiting = {first}, [first]
    while waiting:
        new = set(following(waiting.pop())) - seen
        seen |= new
        waiting += new
    return seen


def two_way_accepts(machine, text):
    tape = dict(enumerate(("⊢", *text, "⊣")))
    reads = {(edge.source, edge.read) for edge in machine.transitions}
    places = closure(
        (machine.start, 0 if (machine.start, "⊢") in reads else 1),
        lambda at: [
            (edge.target, at[1] + "LSR".index(edge.move) - 1)
            for edge in machine.transitions
            if (edge.source, edge.read) == (at[0], tape.get(at[1]))
        ],
    )
    marked = any(symbol in "⊢⊣" for _, symbol in reads)
    return any(state in machine.accepting and (marked or cell == len(text) + 1) for state, cell in places)


def fst_outputs(machine, text):
    """Those of the paths that meet no state more than twice at one place: enough to find one output, or two."""
    found = set()

    def walk(state, rest, output, met):
        if not rest and state in machine.accepting:
            found.add(output)
        for source, read, target, written in machine.transitions:
            if source == state and rest[: len(read)] == read and (read or met.count(target) < 2) and len(found) < 3:
                walk(target, rest[len(read) :], output + written, (target,) if read else (*met, target))

    walk(machine.start, text, (), (machine.start,))
    return found


def stores_accept_at(machine, text, steps):
    """The length of the shortest accepting run, if it is at most `steps`."""
    unread = () if machine.loaded else (*text, machine.end_marker) if machine.end_marker else text
    level = {(machine.start, unread, (text + machine.stores[0],) if machine.loaded else machine.stores)}
    for step in range(steps + 1):
        for state, rest, held in level:
            final, empty = state in machine.accepting, not any(held)
            if not rest and {"final": final, "empty": empty, "final-and-empty": final and empty}[machine.accept]:
                return step
        level = {
            (target, rest[len(read) :], tuple(_changed(*each, len(held)) for each in zip(held, pop, push, strict=True)))
            for state, rest, held in level
            for source, read, pop, target, push in machine.transitions
            if source == state and all(a[: len(b)] == b for a, b in zip((rest, *held), (read, *pop), strict=True))
        }
    return None


def _changed(store, pop, push, count):
    return store[len(pop) :] + push if count == 1 else push + store[len(pop) :]


def grammar_outputs(grammar, text):
    def following(form):
        cuts = product(range(len(form)), grammar.rules)
        return [form[:at] + new + form[at + len(old) :] for at, (old, new) in cuts if form[at : at + len(old)] == old]

    forms, before = closure(grammar.input.before + text + grammar.input.after, following), grammar.output.before
    inner = {form[len(before) :] for form in forms if form[: len(before)] == before}
    return {form for form in inner if not grammar.variables & set(form)}


NAMED_MODELS = models_where(lambda info: info.aliases)
"""Those whose text has a `model:` line."""
