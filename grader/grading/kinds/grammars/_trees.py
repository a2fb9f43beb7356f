"""The task of giving a derivation tree, or two for one word."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

from grader.grading.kinds.base.given import refusal
from grader.grading.kinds.base.steps import MAX_NEEDED
from grader.grading.kinds.base.task import Marks, Mistake, Worksheet
from grader.grading.kinds.grammars._deriving import dead_end
from grader.grading.kinds.grammars._spelling import Spelling
from grader.grading.kinds.grammars._tree_text import TreeNode, read_trees, write_trees
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory import trace
from grader.theory.budget import Budget
from grader.theory.contextfree.spans import Spans, right_sides
from grader.theory.grammar import Form, Rule, Variable
from grader.theory.words import Symbol

Tree = Sequence[TreeNode]


class Flaw(NamedTuple):
    node: int
    """The index of the wrong node among the nodes of all the trees."""
    why: Message
    credit: float = 0.0


def tree_of(nodes: Sequence[trace.Node]) -> Tree:
    """The tree of these nodes, with a leaf ε under each variable that has no children."""
    if sum(node.variable for node in nodes) > MAX_NEEDED:
        raise refusal("", Message.of("problem-given.many-steps", most=MAX_NEEDED))
    parents, depths, tree = {node.parent for node in nodes}, list[int](), []
    for index, node in enumerate(nodes):
        depths.append(0 if node.parent is None else depths[node.parent] + 1)
        tree.append(TreeNode((Variable(node.label) if node.variable else node.label,), depths[-1]))
        if node.variable and index not in parents:
            tree.append(TreeNode((), depths[-1] + 1))
    return tree


def children_of(tree: Tree, index: int) -> list[Form]:
    depth = tree[index].depth
    below = takewhile(lambda node: node.depth > depth, tree[index + 1 :])
    return [node.label for node in below if node.depth == depth + 1]


def leaves_of(tree: Tree) -> Form:
    ends = pairwise([*tree, TreeNode((), 0)])
    return tuple(item for node, following in ends if following.depth <= node.depth for item in node.label)


def first_flaw(spelling: Spelling, tree: Tree, spans: Spans | None, budget: Budget) -> Flaw | None:
    """The first wrong node in preorder, which is the order of a leftmost derivation.

    With `spans`, the leaves must spell its word. The credit is how far that derivation has come towards the word, with
    any open variables left as they are.
    """
    form: Form = (spelling.grammar.start,)
    if tree[0].label != form:
        return Flaw(0, Message.of("wrong-tree.root", start=spelling.show(*form)))
    whole = left = (spans.distance(form, budget) if spans else None) or 1
    passed, unfinished = 0, None
    for index, node in enumerate(tree):
        budget.spend(1 + len(tree) // 16)
        children, name = children_of(tree, index), spelling.show(*node.label)
        is_variable = any(isinstance(item, Variable) for item in node.label)
        if not children:
            passed += len(node.label)
            if is_variable and unfinished is None:
                unfinished = index, Message.of("wrong-tree.open", variable=name)
            continue
        rule = Rule(node.label, tuple(item for child in children for item in child))
        form = (*form[:passed], *rule.right, *form[passed + 1 :])
        if not is_variable:
            why: Message | None = Message.of("wrong-tree.terminal", symbol=name)
        elif rule not in spelling.grammar.rules:
            why = Message.of("wrong-tree.no-rule", rule=spelling.rule(rule))
        else:
            why = dead_end(spelling, spans, form, budget) if spans else None
        if why:
            return Flaw(index, why, 1 - left / whole)
        left = min(left, spans.distance(form, budget) or 0) if spans else left
    return Flaw(*unfinished, 1 - left / whole) if unfinished else None


@dataclass(frozen=True)
class Trees(Worksheet):
    shape = "tree"

    spelling: Spelling
    worked: tuple[Tree, ...]
    spans: Spans | None
    """The spans of the word that the trees must have, if it is given."""

    @property
    def symbols(self) -> Collection[Symbol]:
        return self.spelling.symbols

    def flaw(self, trees: Sequence[Tree], budget: Budget) -> Flaw | None:
        return first_flaw(self.spelling, trees[0], self.spans, budget)

    def form(self, lang: str) -> dict[str, Any]:
        show, grammar = self.spelling.show, self.spelling.grammar
        rules = {
            show(variable): [[show(item) for item in right] or [show()] for right in rights]
            for variable, rights in right_sides(grammar).items()
        }
        root, count = show(grammar.start), len(self.worked)
        return {"trees": count, "root": root, "rules": rules, "empty": show(), "template": f"{root}\n" * count}

    def solution(self, lang: str = "en") -> str:
        return write_trees(self.spelling, [node for tree in self.worked for node in tree])

    def mark(self, text: str, budget: Budget) -> Marks:
        nodes, pieces = read_trees(self.spelling, text)
        roots = [index for index, node in enumerate(nodes) if not node.depth]
        if len(nodes) == len(roots) <= len(self.worked):
            raise NotationError(Message.of("empty-answer"))
        if len(roots) != len(self.worked):
            miscount = Message.of("bad-tree.roots", count=len(roots), wanted=len(self.worked))
            raise pieces[roots[: len(self.worked) + 1][-1]].error(miscount)
        understood = write_trees(self.spelling, nodes)
        flaw = self.flaw([nodes[begin:end] for begin, end in pairwise([*roots, len(nodes)])], budget)
        if flaw is None:
            return Marks(understood)
        path = " › ".join(self.spelling.show(*label) for label in _path_to(nodes, flaw.node))
        if len(roots) > 1:
            where = Message.of("wrong-place.node-of-tree", path=path, tree=sum(root <= flaw.node for root in roots))
        else:
            where = Message.of("wrong-place.node", path=path)
        return Marks(
            understood, Mistake(pieces[flaw.node].place(where), flaw.why, {"node": flaw.node + 1}), flaw.credit
        )


def _path_to(nodes: Tree, index: int) -> list[Form]:
    path: list[Form] = []
    for node in nodes[: index + 1]:
        path[node.depth :] = [node.label]
    return path
