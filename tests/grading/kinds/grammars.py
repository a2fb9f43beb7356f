"""Random grammars that suit the exercises on them."""

from hypothesis import assume
from hypothesis import strategies as st

from grader.theory.contextfree.properties import useful_rules
from grader.theory.grammar import Grammar, Rule, Variable
from tests.grading.kinds.harness import fields_of, text_of
from tests.strategies import AB, words

SUMS = "E -> E+T | T\nT -> T*F | F\nF -> (E) | x"
PREDICTIVE = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id"


@st.composite
def ruled_grammars(draw):
    """Each variable has rules, if perhaps useless ones."""
    variables = tuple(map(Variable, ["S", "A", "B'"][: draw(st.integers(1, 3))]))
    rights = st.lists(words(AB + variables, 3), min_size=1, max_size=3, unique=True)
    return Grammar(variables[0], tuple(Rule((head,), right) for head in variables for right in draw(rights)))


@st.composite
def useful_grammars(draw):
    grammar = draw(ruled_grammars())
    grammar = Grammar(grammar.start, useful_rules(grammar))
    assume(len(grammar.rules) > 1)
    return grammar


def derived_words(grammar):
    """Those of the first hundred forms of leftmost derivations."""
    forms = [(grammar.start,)]
    for form in forms:
        place = next((place for place, item in enumerate(form) if isinstance(item, Variable)), None)
        if place is None:
            yield form
        elif len(forms) < 100:
            forms += [
                form[:place] + right + form[place + 1 :] for left, right in grammar.rules if left[0] == form[place]
            ]


@st.composite
def with_words(draw, kind, **given):
    """Problems on a grammar and a word that it derives."""
    grammar = draw(useful_grammars())
    derived = sorted({"".join(word) for word in derived_words(grammar) if len(word) <= 8}, reverse=True)
    assume(derived)
    drawn = {name: draw(strategy) for name, strategy in given.items()}
    return fields_of(kind, grammar=text_of("cfg", grammar), word=draw(st.sampled_from(derived)), **drawn)


def on_grammars(kind, grammars=None, **given):
    texts = (useful_grammars() if grammars is None else grammars).map(lambda grammar: text_of("cfg", grammar))
    return st.builds(fields_of, st.just(kind), grammar=texts, **given)
