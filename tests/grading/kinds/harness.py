"""What must hold of every kind. A kind's test plugs in a strategy of problems:

    test_the_kind_holds = kind_test(problems())

A new shape registers its own `variants` and `corrupted` here.
"""

import json
from dataclasses import replace
from functools import singledispatch
from itertools import islice
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import grader
from grader.grading.compare.key import AnswerKey
from grader.grading.exercise import exercise_of
from grader.grading.explain.repair import edits_of
from grader.grading.grade import grade
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.fields import Fields
from grader.grading.kinds.base.game import Game
from grader.grading.kinds.base.judging import example_of
from grader.grading.kinds.base.pieces import Piece, say
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.grammars._tree_text import TreeNode, write_trees
from grader.grading.kinds.grammars._trees import Trees
from grader.grading.languages import read_answer
from grader.grading.student_view import student_view
from grader.grading.verify import load_verified
from grader.models.write import write
from grader.notation.parsed import Context
from grader.notation.questions import OwnText
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.words import words_up_to
from tests.strategies import AB


def text_of(model, value, alphabet=AB):
    """A value as a `[given]` field."""
    return {"model": model, "text": write(model, value, Context(alphabet))}


def fields_of(kind, alphabet=AB, **given):
    return {"kind": kind, "partial": True, "given": given} | ({"alphabet": list(alphabet)} if alphabet else {})


def posed(kind, alphabet=AB, **given):
    return load_verified(fields_of(kind, alphabet, **given))


def loaded(fields):
    """Within a property: givens that the kind refuses as unsuitable are discarded, and any other refusal fails."""
    try:
        return load_verified(fields)
    except grader.ProblemError as error:
        keys = [cause.message.key for cause in error.causes]
        assume("problem-given.unsolvable" in keys or not all(key.startswith("problem-given.") for key in keys))
        raise


def refused(kind, alphabet=AB, **given):
    """The field and the message key of the first cause."""
    with pytest.raises(grader.ProblemError) as caught:
        posed(kind, alphabet, **given)
    assert caught.value.causes[0].text("es")
    return caught.value.causes[0].field, caught.value.causes[0].message.key


def mistake(problem, text):
    """The place of the first mistake, and the key of the reason."""
    result = grade(problem, OwnText(text))
    assert result.verdict == "incorrect", result.to_dict()
    assert all(message.text("es") for message in result.messages)
    return result.details["place"], result.messages[1].key


def kind_test(problems, *, spoil=None, also=None, examples=20):
    """`problems` draws mappings. `spoil(task, place, value, rng)` gives a value that is wrong at that place, or None
    if it knows none; the default suits places with one right value. `also(problem, task)` asserts more."""

    @settings(max_examples=examples)
    @given(problems, st.integers(0, 1000))
    def test(fields, seed):
        problem = loaded(fields)
        check(problem, Random(seed), spoil)
        if also:
            also(problem, exercise_of(problem).task)

    return test


def check(problem, rng, spoil=None):
    exercise = exercise_of(problem)
    assert all(json.dumps([exercise.form(lang), student_view(problem, lang)]) for lang in ("en", "es"))
    for text in (exercise.solution(), *variants(exercise.task, rng)):
        result = grade(problem, OwnText(text), explain=False)
        assert result.verdict == "correct", (text, result.to_dict())
        assert grade(problem, OwnText(result.understood), explain=False).verdict == "correct"
    assert not grade(problem, exercise.form()["template"]).score
    if found := corrupted(exercise.task, rng, spoil):
        _fails_at(problem, *found)


def _fails_at(problem, text, place):
    result = grade(problem, OwnText(text), lang="es", explain=place is not None)
    assert (result.verdict, result.details.get("place")) == ("incorrect", place), (text, result.to_dict())
    assert result.score < 1
    assert all(message["text"] for message in result.to_dict()["messages"])
    if place is not None:
        assert result.fingerprint
        assert result.messages[0].line
        assert {message.code for message in result.limited_to("verdict").messages} <= {"score"}


def another(cell, value, rng):
    """A value of the cell that is not this one."""
    options = [
        cell.read(cell.show(option.value) if isinstance(value, str) else option.value)
        for option in cell.options
        if cell.type == "choice"
    ]
    if cell.type == "set":
        members = [option.value for option in cell.options] or [(), cell.symbols[:1], cell.symbols[:1] * 7]
        options = [value ^ {member} for member in members]
    elif cell.type == "word":
        options = [(*value, symbol) for symbol in cell.symbols]
    elif cell.type == "number":
        options = [value + 1]
    elif cell.type != "choice":
        pytest.fail(f"a cell of type {cell.type} needs a `spoil`")
    return rng.choice([option for option in options if cell.key(option) != cell.key(value)] or [None])


def shuffled(items, rng):
    items = list(items)
    return rng.sample(items, len(items))


def reordered(cell, value, rng):
    """As it is shown, with the members of a set in another order."""
    text = cell.show(value)
    if cell.type != "set" or not value:
        return text
    return "{" + ",".join(shuffled((part.text for part in Piece(text[1:-1], 1, 1).split(",")), rng)) + "}"


@singledispatch
def variants(task, rng):
    """The computed solution, renamed and reordered."""
    raise NotImplementedError


@singledispatch
def corrupted(task, rng, spoil):
    """The computed solution with one wrong place, and that place; None if none can be made wrong."""
    raise NotImplementedError


@variants.register
def _(task: Fields, rng):
    lines = (f"{say(f.label or f.name, 'es')} = {reordered(f.cell, example_of(f.expected), rng)}" for f in task.fields)
    yield "\n\n".join(shuffled(lines, rng))


@corrupted.register
def _(task: Fields, rng, spoil):
    values, field = {field.name: example_of(field.expected) for field in task.fields}, rng.choice(task.fields)
    place, value = {"field": field.name}, values[field.name]
    wrong = spoil(task, place, value, rng) if spoil else another(field.cell, value, rng)
    return None if wrong is None else (task.write(values | {field.name: wrong}), place)


@variants.register
def _(task: Game, rng):
    won = task.won_moves()
    lines = (f"{say(move.label, 'es')} = {move.cell.show(won[move.name])}" for move in task.fields if move.name in won)
    yield "\n\n".join(shuffled(lines, rng))


@corrupted.register
def _(task: Game, rng, spoil):
    """`spoil` gets the won game's moves, and gives the text of a lost one with the name of the move that loses."""
    lost = spoil(task, task.won_moves(), rng)
    return lost and (lost[0], {"field": lost[1]})


@variants.register
def _(task: Table, rng):
    order = shuffled(range(len(task.columns)), rng)
    renamed = task.open and any(column.names_rows for column in task.columns)
    names = {head: f"Row{number}" for number, head in enumerate(shuffled(task.rows, rng)) if renamed}

    def cell(column, value):
        if value is None:
            return ""
        return names[value] if column.names_rows and value in names else reordered(column.cell, value, rng)

    lines = [["", *(say(task.columns[i].label or task.columns[i].name, "es") for i in order)]]
    for head in shuffled(task.rows, rng):
        named = f"{names[head]} = " if renamed else ""
        cells = (cell(task.columns[i], example_of(task.rows[head][i])) for i in order)
        lines.append([named + reordered(task.head.cell, head, rng), *cells])
    yield "\n".join("\t".join(line) for line in lines)
    if not any("|" in text for line in lines for text in line):
        yield "\n".join(f"| {' | '.join(line)} |" for line in (lines[0], ["---"] * len(lines[0]), *lines[1:]))


@corrupted.register
def _(task: Table, rng, spoil):
    rows = {head: list(map(example_of, values)) for head, values in task.rows.items()}
    head, index = rng.choice([(h, i) for h, values in rows.items() for i, v in enumerate(values) if v is not None])
    column, value = task.columns[index], rows[head][index]
    place = {"row": task.head.cell.show(head), "column": column.name}
    rows[head][index] = spoil(task, place, value, rng) if spoil else another(column.cell, value, rng)
    return None if rows[head][index] is None else (task.write(rows), place)


@variants.register
def _(task: Steps, rng):
    shown = [task.cell.show(step) for step in task.worked]
    if task.cell.multiline:
        yield "\n---\n".join(shown)
    else:
        yield (f" {task.sign} " if task.sign else "\n\n").join(shown)
        yield "\n".join(f"Step {number}: {step}" for number, step in enumerate(shown, 1))


@corrupted.register
def _(task: Steps, rng, spoil):
    assert spoil, "steps need a `spoil`"
    steps = list(task.worked)
    if len(steps) <= task.first_shown:
        return None
    index = rng.randrange(task.first_shown, len(steps))
    steps[index] = spoil(task, {"step": index + 1}, steps[index], rng)
    return None if steps[index] is None else (task.write(steps), {"step": index + 1})


@variants.register
def _(task: Trees, rng):
    def bracketed(tree, opening):
        parts = []
        for node, following in zip(tree, [*tree[1:], tree[0]], strict=True):
            label, climb = task.spelling.show(*node.label), node.depth - following.depth
            parts.append(opening.format(label) if climb < 0 else label + "]" * climb)
        return " ".join(parts)

    for opening in ("{}[", "[{}"):
        yield "\n".join(bracketed(tree, opening) for tree in shuffled(task.worked, rng))


@corrupted.register
def _(task: Trees, rng, spoil):
    """One node gets more children than any rule has."""
    nodes = [node for tree in task.worked for node in tree]
    index = rng.choice([i for i in range(len(nodes) - 1) if nodes[i + 1].depth > nodes[i].depth])
    longest = max(len(rule.right) for rule in task.spelling.grammar.rules)
    nodes[index + 1 : index + 1] = [TreeNode(task.spelling.alphabet[:1], nodes[index].depth + 1)] * (longest + 1)
    return write_trees(task.spelling, nodes), {"node": index + 1}


def renamed(value, rng):
    """With other names for its states or variables, and its rules in another order."""
    if isinstance(value, Grammar):
        names = {old: Variable(f"V{number}") for number, old in enumerate(shuffled(value.variables, rng))}
        rules = (Rule(*(tuple(names.get(item, item) for item in side) for side in rule)) for rule in value.rules)
        return Grammar(names[value.start], tuple(shuffled(rules, rng)))
    if not hasattr(value, "states"):
        return value
    names = {old: f"n{number}" for number, old in enumerate(shuffled(value.states, rng))}
    changes = {"states": tuple(map(names.get, value.states)), "start": names[value.start]}
    for part in {"accepting", "rejecting"} & vars(value).keys():
        changes[part] = frozenset(map(names.get, getattr(value, part)))
    if "transitions" in vars(value):
        moved = (rule._replace(source=names[rule.source], target=names[rule.target]) for rule in value.transitions)
        changes["transitions"] = tuple(shuffled(moved, rng))
    return replace(value, **changes)


@variants.register
def _(task: Construction, rng):
    key = AnswerKey(task.problem)
    worked = read_answer(key, OwnText(task.worked), None)
    yield write(worked.model, renamed(worked.value, rng), key.context)


@corrupted.register
def _(task: Construction, rng, spoil):
    """One edit that the plain simulator shows to change the outcome on a short word."""
    key = AnswerKey(task.problem)
    worked, words = read_answer(key, OwnText(task.worked), None), list(words_up_to(key.alphabet, 3))

    def outcomes(value):
        return [(run.outcome == "accept", run.output) for run in map(key.semantics(value).confirm, words)]

    right = outcomes(worked.value)
    for edit in shuffled(islice(edits_of(worked, key), 20), rng):
        if outcomes(edit.result) != right:
            return write(worked.model, edit.result, key.context), None
    return None
