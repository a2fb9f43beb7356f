"""Chooses the main machine and the conventions, and compiles."""

from grader.messages import Message
from grader.notation.composite.expand import Expansion, tape_symbols
from grader.notation.composite.node import SIGMA
from grader.notation.composite.parse import Source, parse
from grader.notation.composite.program import BLANKS, Program
from grader.notation.composite.syntax import Machine, Token
from grader.notation.conventions import Conventions, resolve
from grader.notation.errors import NotationError
from grader.notation.expansion import ExpansionBudget
from grader.notation.lexicon import excerpt
from grader.notation.parsed import Context, Parsed
from grader.theory.turing.machine import TuringMachine
from grader.theory.words import Symbol

_TEXTBOOK = resolve("navarro")


def read_composite(text: str, context: Context) -> Parsed:
    given = frozenset(context.known_symbols)
    source = parse(text, given | {context.conventions.blank})
    written, tested = _tokens(source)
    quoted = {token.text for token in written + tested if token.quoted}
    conventions, blanks, notes = _conventions(source, {token.text for token in written + tested}, context)
    known = (
        given | quoted | {token.text for token in tested if len(token.text) == 1 and token.text != SIGMA} | {*blanks}
    )
    allowance = ExpansionBudget()
    program = Program(_main(source), source.machines, known, blanks, allowance)
    inputs = _tested(program) if context.alphabet is None else context.alphabet
    symbols = tape_symbols(program, (*inputs, *context.symbols), blanks[0], allowance)
    expansion = Expansion(program, symbols, allowance)
    notes += program.notes
    for stray in [node.name for machine in source.machines.values() for node in machine.strays][:3]:
        notes.append(stray.line.place(Message.of("composite-unreached", node=stray.text)))
    if expansion.fork and (node := expansion.fork.origin):
        notes.append(node.line.place(Message.of("composite-nondeterministic", node=node.text)))
    if context.alphabet is None:
        notes.append(Message.of("wildcards-expanded", symbols=excerpt(" ".join(symbols[0]), 200)))
    machine = TuringMachine(
        expansion.states,
        expansion.start,
        frozenset({expansion.halt}),
        tuple(expansion.transitions),
        tapes=len(symbols),
        blank=blanks[0],
        tape=conventions.tm_tape,
        head=conventions.tm_head,
        accept="answer" if context.conventions.tm_accept == "answer" else "halt",
        output=conventions.tm_output,
    )
    return Parsed("tm", machine, tuple(notes))


def _tokens(source: Source) -> tuple[list[Token], list[Token]]:
    """The tokens that may be written, and those that are tested."""
    machines = source.machines.values()
    written = [action.token for machine in machines for action in machine.actions if not action.move]
    return written, [token for machine in machines for clause in machine.clauses for token in clause.items]


def _tested(program: Program) -> tuple[Symbol, ...]:
    tests = (test for point in program.points for way, _ in point.ways for test in way)
    return tuple(item for test in tests for item in test.items if isinstance(item, str))


def _conventions(
    source: Source, mentioned: set[str], context: Context
) -> tuple[Conventions, tuple[Symbol, ...], list[Message]]:
    """The conventions that hold, the blank with its other spellings, and a note where they are not the problem's.

    A text that does not use the problem's blank is in the textbook's style, where the blank is `#`.
    """
    conventions, alphabet = context.conventions, context.alphabet or ()
    signs = tuple(sign for sign in BLANKS if sign not in alphabet)
    if source.blank:
        if source.blank.text in alphabet:
            raise source.blank.error(Message.of("composite-blank", blank=source.blank.text))
        own = source.blank.text != "#" or conventions.blank == "#"
        blank = source.blank.text
    else:
        blank = conventions.blank
        own = blank == "#" or "#" in alphabet or not mentioned.isdisjoint({blank, *signs} - {"B"})
    if own:
        return conventions, (blank, *signs), []
    parts_arguments = context.alphabet is not None and conventions.blank in context.symbols
    blanks = (conventions.blank, "#") if parts_arguments else ("#",)
    return _TEXTBOOK, (*blanks, *signs), [Message.of("composite-conventions")]


def _main(source: Source) -> Machine:
    """The nodes outside any `machine`; or else the one machine that no other uses."""
    machines = source.machines
    if main := machines.get("") or machines.get("main") or machines.get("principal"):
        return main
    used = {
        action.token.text
        for name, machine in machines.items()
        for action in machine.actions
        if not action.token.quoted and action.token.text != name
    }
    roots = [name for name in machines if name not in used] or list(machines)[:1]
    if len(roots) != 1:
        raise NotationError(Message.of("composite-main", names=roots[:12]) if roots else Message.of("empty-answer"))
    return machines[roots[0]]
