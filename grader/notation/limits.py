"""How large an answer may be. Each limit is far above real homework, and keeps reading quick and small."""

from grader.messages import Message
from grader.notation.errors import NotationError

MAX_ANSWER_BYTES = 1_000_000
MAX_LINES = 50_000

MAX_DEPTH = 100
"""Levels of brackets and operators, one inside another. Algorithms may recurse this deep."""

MAX_REGEX_LETTERS = 20_000
"""Letters, Σ, ε and ∅, with powers multiplied out."""

SYMBOLS_IN_A_LETTER = 5
"""Σ becomes an edge for each symbol, so over a large alphabet it counts as one letter for every so many."""

MAX_REGEX_OPERATORS = 40_000
"""Stars, pluses, question marks and powers, with powers multiplied out."""

MAX_RULES = 5_000
MAX_GRAMMAR_SYMBOLS = 20_000
"""On both sides of all rules, with powers multiplied out."""

MAX_REGEX_TOKENS = 200_000
MAX_GRAMMAR_TOKENS = 40_000
"""Symbols, operators and brackets: enough for the largest regex or grammar that the limits above allow."""

MAX_STATES = 20_000
MAX_TRANSITIONS = 100_000
"""With wildcards, lists of symbols and building blocks expanded."""

MAX_TAPES = 16

MAX_MACHINE_LINE = 50_000
"""Characters in one line of a machine. A long list of states may go on in further header lines."""

MAX_SYMBOLS = 1_000
"""Different symbols that a machine declares, has on its tapes, or spells with several characters."""

MAX_MACHINE_SYMBOLS = 300_000
"""In all the words that a machine's rules read, pop, push and put out, with powers multiplied out."""

MAX_NAME = 200
"""Characters in the name of one symbol or variable."""

MAX_XML_ELEMENTS = 100_000

MAX_COMPOSITE_PARTS = 20_000
"""Nodes, actions, arrows and tested symbols as they were typed; also the characters of one line."""

MAX_EXPANSION = 400_000
"""Cases tried while wildcards, variables and blocks are expanded, whether or not they yield a transition."""

MAX_SET_CHARACTERS = 10_000
"""In a set or a function."""
MAX_SET_PARTS = 10_000
"""Symbols, variables and operators, with named sets written out."""
MAX_SET_DEPTH = 40
MAX_SET_COMPARISONS = 200
MAX_SET_VARIABLES = 16
"""Of one builder, quantifier or case."""
MAX_SET_DIGITS = 7
MAX_CASES = 100


def check(count: int, most: int, what: str, line: int | None = None, column: int | None = None) -> None:
    """Refuses a count above its limit. The catalogue's `term.WHAT` names what is counted, in the plural."""
    if count > most:
        raise NotationError(Message.of("too-large", most=most, what=what).at(line, column))
