"""Tells the kind of a JFLAP file, and hands it to the reader of that kind."""

from grader.messages import Message
from grader.notation.jflap.automata import read_automaton, read_pda
from grader.notation.jflap.document import Element, parse
from grader.notation.jflap.drawing import Drawing, drawing_7, drawing_8, kind_8, part
from grader.notation.jflap.expressions import read_expression
from grader.notation.jflap.grammars import read_grammar_7, read_grammar_8
from grader.notation.jflap.labels import Labels
from grader.notation.jflap.tape_rules import BLANK
from grader.notation.jflap.transducers import read_mealy, read_moore
from grader.notation.jflap.turing import read_turing
from grader.notation.lexicon import excerpt
from grader.notation.parsed import Context, Parsed
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton

_MACHINES_7 = ("fa", "pda", "turing", "turingbb", "mealy", "moore")
_MACHINES_8 = {"fsa": "fa", "pda": "pda", "turing": "turing"}
_WRAPPERS_8 = ("editor_panel", "transition_graph")
_NO_WORDS = ("lsystem", "regular pumping lemma", "context-free pumping lemma")


def read_jflap(source: bytes | str, context: Context) -> Parsed:
    """What JFLAP would make of the file. Of the problem's conventions, only the acceptance of a PDA counts."""
    root = parse(source)
    if root.tag.lower() != "structure":
        raise root.error(Message.of("jflap-kind.other-xml", tag=excerpt(root.tag)))
    if kind := root.first("type"):
        return _read_7(root, kind, context)
    if kind_8(root):
        return _read_8(root, context)
    raise root.error(Message.of("jflap-kind.missing"))


def _read_7(root: Element, declared: Element, context: Context) -> Parsed:
    kind, labels = declared.text.strip().lower(), Labels(context)
    if kind == "grammar":
        return _grammar(read_grammar_7(root, labels), labels)
    if kind == "re":
        if (expression := root.first("expression")) is None:
            raise root.error(Message.of("jflap-empty.regex"))
        return Parsed("regex", read_expression(expression, labels), labels.notes)
    if kind in _NO_WORDS:
        raise declared.error(Message.of("jflap-kind.no-words", kind=kind))
    if kind not in _MACHINES_7:
        raise declared.error(Message.of("jflap-kind.unknown", kind=excerpt(kind)))
    holder = root.first("automaton") or root
    return _machine(kind, drawing_7(holder), holder, root.first("tapes") or holder.first("tapes"), labels)


def _read_8(root: Element, context: Context) -> Parsed:
    holder = root
    while kind_8(holder) in _WRAPPERS_8 and (inner := holder.first("structure")):
        holder = inner
    kind = kind_8(holder)
    labels = Labels(context, (element.text for element in holder.descendants() if element.tag == "symbol"))
    if kind == "grammar":
        return _grammar(read_grammar_8(holder, labels), labels)
    if kind == "regex":
        if (expression := part(holder, "exp").first("exp")) is None:
            raise holder.error(Message.of("jflap-empty.regex"))
        return Parsed("regex", read_expression(expression, labels), labels.notes)
    if kind not in _MACHINES_8:
        raise holder.error(Message.of("jflap-kind.unknown", kind=excerpt(kind)))
    return _machine(_MACHINES_8[kind], drawing_8(holder, root), holder, holder.first("tapes"), labels)


def _grammar(grammar: Grammar, labels: Labels) -> Parsed:
    return Parsed("cfg" if grammar.is_context_free else "grammar", grammar, labels.notes)


def _machine(kind: str, drawing: Drawing, holder: Element, tapes: Element | None, labels: Labels) -> Parsed:
    labels.note(*drawing.notes)
    if not drawing.arcs and all(state.element.tag.lower() != "block" for state in drawing.states):
        labels.note(holder.place(Message.of("no-rules.jflap")))
    positions = drawing.positions
    if kind == "fa":
        automaton, places = read_automaton(drawing, labels)
        return Parsed("dfa" if _is_deterministic(automaton) else "nfa", automaton, labels.notes, positions, places)
    if kind == "pda":
        bottom = part(holder, "bos_symbol").text_of("value") or "Z"
        return Parsed("pda", read_pda(drawing, labels, bottom), labels.notes, positions)
    if kind == "mealy":
        return Parsed("mealy", read_mealy(drawing, labels), labels.notes, positions)
    if kind == "moore":
        return Parsed("moore", read_moore(drawing, labels), labels.notes, positions)
    blank = part(holder, "blank_symbol").text_of("value") or BLANK
    return Parsed("tm", read_turing(drawing, holder, labels, tapes, blank), labels.notes, positions)


def _is_deterministic(automaton: Automaton) -> bool:
    return len({edge[:2] for edge in automaton.transitions if len(edge.read) == 1}) == len(automaton.transitions)
