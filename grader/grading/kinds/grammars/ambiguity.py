"""Show that a grammar is ambiguous, by two trees or two derivations of one word."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.grading.kinds.base import given
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, Judged
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.steps import MAX_WRITTEN, chain, sign_or_arrow
from grader.grading.kinds.grammars._deriving import LONGEST_WORD, WORD, dead_end, spans_of, step_fault
from grader.grading.kinds.grammars._spelling import GRAMMAR, Spelling
from grader.grading.kinds.grammars._trees import Flaw, Tree, Trees, children_of, first_flaw, leaves_of, tree_of
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.contextfree.ambiguity import first_ambiguity, two_trees
from grader.theory.contextfree.spans import Spans, variable_places
from grader.theory.grammar import Form
from grader.theory.words import Word

Derivation = tuple[Form, ...]


def _is_ambiguous(spelling: Spelling, form: Form, budget: Budget) -> bool:
    try:
        two_trees(spelling.grammar, tuple(item for item in form if isinstance(item, str)), budget)
    except ValueError:
        return False
    return True


def _pair_fault(spelling: Spelling, first: Form, second: Form, alike: bool, budget: Budget) -> Message | None:
    """Why two right trees or derivations, with these words, do not show ambiguity, if so."""
    word = spelling.show(*first)
    if first != second:
        return Message.of("wrong-ambiguity.two-words", first=word, second=spelling.show(*second))
    if not alike:
        return None
    again, only = Message.of("wrong-ambiguity.same", word=word), Message.of("wrong-ambiguity.one-tree", word=word)
    return again if _is_ambiguous(spelling, first, budget) else only


@dataclass(frozen=True)
class _TwoTrees(Trees):
    def flaw(self, trees: Sequence[Tree], budget: Budget) -> Flaw | None:
        """What is wrong with the trees, if anything. One right tree of a word that has two earns half."""
        spelling, (first, second) = self.spelling, trees
        flaws = [first_flaw(spelling, tree, self.spans, budget) for tree in trees]
        flaw = flaws[0] or (flaws[1] and flaws[1]._replace(node=len(first) + flaws[1].node))
        alike = [node for node in first if node.label] == [node for node in second if node.label]
        if flaw is None and (why := _pair_fault(spelling, leaves_of(first), leaves_of(second), alike, budget)):
            flaw = Flaw(len(first), why)
        words = (leaves_of(tree) for tree, own in zip(trees, flaws, strict=True) if own is None)
        return flaw and flaw._replace(credit=0.5 * any(_is_ambiguous(spelling, word, budget) for word in words))


def _derivation_cell(spelling: Spelling) -> Cell[Derivation]:
    step, start, sign = spelling.form_cell(), (spelling.grammar.start,), sign_or_arrow(spelling.alphabet)

    def read(text: str) -> Derivation:
        pieces = chain([line for line in Piece(text, 1, 1).split("\n", "") if line.text], step, sign)
        if len(pieces) > MAX_WRITTEN:
            raise NotationError(Message.of("bad-layout.many-steps", most=MAX_WRITTEN))
        forms = tuple(map(step.at, pieces))
        return forms if forms[:1] == (start,) else (start, *forms)

    def show(forms: Derivation) -> str:
        return " ⇒ ".join(map(step.show, forms))

    return Cell("derivation", read, show, symbols=step.symbols, multiline=True, runs_on=True)


def _derivation_of(tree: Tree, order: str) -> Derivation:
    forms, pending = [tree[0].label], [0]
    while pending:
        place = variable_places(forms[-1])[0 if order == "leftmost" else -1]
        index = pending.pop()
        right = [item for child in children_of(tree, index) for item in child]
        forms.append((*forms[-1][:place], *right, *forms[-1][place + 1 :]))
        depths = enumerate(node.depth for node in tree)
        below = [i for i, depth in depths if i > index and depth == tree[index].depth + 1][: max(1, len(right))]
        inner = [i for i in below if variable_places(tree[i].label)]
        pending += reversed(inner) if order == "leftmost" else inner
    return tuple(forms)


def _two_derivations(spelling: Spelling, trees: Sequence[Tree], spans: Spans | None, order: str) -> Fields:
    def fault(forms: Derivation, budget: Budget) -> Message | None:
        for before, after in pairwise(forms):
            why = step_fault(spelling, order, before, after, budget)
            if why := why or (dead_end(spelling, spans, after, budget) if spans else None):
                return why
        last = spelling.show(*forms[-1])
        return Message.of("wrong-derivation.goes-on", form=last) if variable_places(forms[-1]) else None

    def judge_first(forms: Derivation, work: JudgeContext) -> Fault | None:
        why = fault(forms, work.budget)
        if why is None and not _is_ambiguous(spelling, forms[-1], work.budget):
            why = Message.of("wrong-ambiguity.one-tree", word=spelling.show(*forms[-1]))
        return Fault(why) if why else None

    def judge_second(forms: Derivation, work: JudgeContext) -> Fault | None:
        first = work.beside.get("first")
        if first is None or judge_first(first, work):
            return judge_first(forms, work)
        why = fault(forms, work.budget) or _pair_fault(spelling, first[-1], forms[-1], first == forms, work.budget)
        return Fault(why) if why else None

    cell, (first, second) = _derivation_cell(spelling), (_derivation_of(tree, order) for tree in trees)
    fields = (
        Field("first", cell, Judged(first, judge_first), Message.of("term.ambiguity.first")),
        Field("second", cell, Judged(second, judge_second), Message.of("term.ambiguity.second")),
    )
    whose = "ambiguity.given-word" if spans else "ambiguity.any-word"
    return Fields(Message.of("prompt.ambiguity.derivations", order=f"ambiguity.{order}", word=whose), fields)


def _pose(setting: Setting, grammar: Parsed, word: Word | None, witness: str) -> Trees | Fields:
    spelling, budget = Spelling(setting, grammar), setting.budget
    spans = None if word is None else spans_of(spelling, word, budget)
    if word is None:
        found = first_ambiguity(spelling.grammar, setting.alphabet, Budget(budget.left // 4), LONGEST_WORD)
        if (word := found.word) is None:
            raise refusal("grammar", Message.of("problem-given.unambiguous", length=max(0, found.checked_length)))
    try:
        trees = tuple(tree_of(trace.tree) for trace in two_trees(spelling.grammar, word, budget))
    except ValueError:
        raise refusal("word", Message.of("problem-given.one-tree")) from None
    if witness != "trees":
        return _two_derivations(spelling, trees, spans, witness)
    whose = "ambiguity.given-word" if spans else "ambiguity.any-word"
    return _TwoTrees(Message.of("prompt.ambiguity.trees", word=whose), spelling, trees, spans)


KIND = Kind(
    {
        "grammar": GRAMMAR,
        "word": WORD.optional(),
        "witness": given.one_of("trees", "leftmost", "rightmost").optional("trees"),
    },
    _pose,
)
