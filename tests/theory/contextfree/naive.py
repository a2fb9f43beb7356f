"""Brute force to hold the context-free algorithms against, and short ways to write their inputs."""

from collections import Counter, defaultdict

from hypothesis import strategies as st
from pyformlang import cfg

from grader.theory.budget import Budget
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Grammar, Rule, Variable
from tests.strategies import AB, distinct, state_names, words


def plenty():
    return Budget(10**8)


def grammar(text):
    """`S -> aSb | ε; A -> a`: one character a symbol, and capitals are variables."""

    def form(part):
        return tuple(Variable(item) if item.isupper() else item for item in part if item not in " ε")

    lines = [line.split("->") for line in text.split(";")]
    rules = tuple(Rule(form(left), form(right)) for left, rights in lines for right in rights.split("|"))
    return Grammar(rules[0].left[0], rules)


def pda(text, accepting="f", stack="", **conventions):
    """`p a Z q AZ; …`: source, read, pop, target, push. The first source starts."""
    rows = [[cell.replace("ε", "") for cell in line.split()] for line in text.split(";")]
    moves = tuple(Move(p, tuple(read), tuple(pop), q, tuple(push)) for p, read, pop, q, push in rows)
    states = tuple(dict.fromkeys(state for move in moves for state in (move.source, move.target)))
    return Pda(states, states[0], frozenset(accepting).intersection(states), moves, tuple(stack), **conventions)


@st.composite
def rich_grammars(draw):
    """Denser than `tests.strategies.grammars`: every variable has rules, so most languages are infinite."""
    variables = tuple(map(Variable, "SABC"[: draw(st.integers(1, 4))]))
    rights = st.one_of(words(AB, 2), words(AB + variables, 4, 1), words(variables, 2, 1))
    return Grammar(variables[0], tuple(Rule((v,), right) for v in variables for right in draw(distinct(rights, 4, 2))))


@st.composite
def rich_pdas(draw):
    """With read words, popped words, start stacks of up to two symbols and, in some, an end marker."""
    states, marker = draw(state_names(3)), draw(st.sampled_from([None, None, "$", "b"]))
    state, stack = st.sampled_from(states), words(("A", "Z"), 2)
    reads = st.one_of(words(AB, 1), words((*AB, "$") if marker == "$" else AB, 2))
    moves = draw(distinct(st.builds(Move, state, reads, st.one_of(words(("A", "Z"), 1), stack), state, stack), 9, 4))
    accept = draw(st.sampled_from(["final", "empty", "final-and-empty"]))
    marker = marker if any(marker in move.read for move in moves) else None
    return Pda(states, states[0], draw(st.frozensets(state, min_size=1)), moves, draw(stack), accept, marker)


def trees(grammar, most):
    """For each variable, its words up to a length with their numbers of trees; 2 stands for more too."""
    table = defaultdict(Counter)
    while True:
        grown = defaultdict(Counter)
        for (head,), right in grammar.rules:
            made = Counter({(): 1})
            for item in right:
                before, made = made, Counter()
                for v, ways in (table[item] if isinstance(item, Variable) else {(item,): 1}).items():
                    for u, earlier in before.items():
                        if len(u) + len(v) <= most:
                            made[u + v] += earlier * ways
            for word, ways in made.items():
                grown[head][word] = min(2, grown[head][word] + ways)
        if all(grown[variable] == table[variable] for variable in grammar.variables):
            return table
        table = grown


def language(grammar, most):
    return set(trees(grammar, most)[grammar.start])


def sliced(slices, most):
    return {word for length in range(most + 1) for word in slices.graph.words(slices.at(length, plenty()))}


def peer(grammar):
    def convert(item):
        return cfg.Variable(item.name) if isinstance(item, Variable) else cfg.Terminal(item)

    rules = {cfg.Production(convert(head), [convert(item) for item in right]) for (head,), right in grammar.rules}
    return cfg.CFG(start_symbol=convert(grammar.start), productions=rules)


def successors(pda, word, configuration):
    state, read, stack = configuration
    for move in pda.transitions:
        if move.source == state and word[read:][: len(move.read)] == move.read and stack[: len(move.pop)] == move.pop:
            yield move.target, read + len(move.read), move.push + stack[len(move.pop) :]


def marked(pda, word):
    return word if pda.end_marker is None else (*word, pda.end_marker)


def is_accepting(pda, word, configuration):
    state, read, stack = configuration
    final = pda.accept == "empty" or state in pda.accepting
    return read == len(word) and final and (pda.accept == "final" or not stack)


def search(pda, word, most=150):
    """Breadth-first over configurations: the fewest steps to accept, or None; and whether that is certain."""
    word, layer, steps = marked(pda, word), {(pda.start, 0, pda.start_stack)}, 0
    seen = set(layer)
    while layer and len(seen) < most:
        if any(is_accepting(pda, word, configuration) for configuration in layer):
            return steps, True
        layer = {after for configuration in layer for after in successors(pda, word, configuration)} - seen
        seen |= layer
        steps += 1
    return None, not layer


def assert_derives(grammar, word, trace):
    """The tree follows the rules and spells the word, and the steps are its leftmost derivation."""
    children = defaultdict(list)
    for node in trace.tree[1:]:
        children[node.parent].append(Variable(node.label) if node.variable else node.label)
    form = [grammar.start]
    forms = [(grammar.start.name,)]
    for index, node in enumerate(trace.tree):
        if node.variable:
            assert Rule((Variable(node.label),), tuple(children[index])) in grammar.rules
            place = next(place for place, item in enumerate(form) if isinstance(item, Variable))
            assert form[place].name == node.label
            form[place : place + 1] = children[index]
            forms.append(tuple(getattr(item, "name", item) for item in form))
    assert tuple(form) == word == trace.steps[-1].form
    assert all(step.form == forms[step.number] for step in trace.steps)
