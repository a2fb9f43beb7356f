"""No answer that takes no understanding earns a mark, on any problem of the bank."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import singledispatch
from random import Random

import pytest

from grader.bank import bundled
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.fields import Fields
from grader.grading.kinds.base.game import Game
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.regular.state_elimination import Elimination
from grader.grading.variants.filling import variant_of
from grader.grading.verify import load_verified
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular.automaton import Automaton, Edge
from tests.grading.kinds.harness import fields_of, posed, renamed

EXERCISES = [slug for slug, file in bundled.files().items() if "[given" in file.read_text("utf-8")]


def read(cell, *texts):
    for text in texts:
        with suppress(NotationError):
            return cell.read(text)
    return None


def everything(cell):
    return ", ".join(option.value for option in cell.options) or "ε"


@singledispatch
def cheats(task, problem):
    return ()


@cheats.register
def _(task: Fields, problem):
    """Ticking all or nothing. One lucky choice among a few is a guess, which earns nothing only on average."""
    sets = [field for field in task.fields if field.cell.type == "set"]
    for text in (lambda cell: "∅", everything):
        yield task.write({field.name: read(field.cell, text(field.cell)) for field in sets})


@cheats.register
def _(task: Table, problem):
    constants = {"∅", "ε", "x", "=", *problem.alphabet, *(everything(column.cell) for column in task.columns)}
    constants |= {option.value for column in task.columns for option in column.cell.options}
    for text in (None, *constants):
        for says in ("yes", "no"):
            yield task.write(
                {
                    head: [
                        None if value is None else read(column.cell, text or task.head.cell.show(head), says)
                        for column, value in zip(task.columns, row, strict=True)
                    ]
                    for head, row in task.rows.items()
                }
            )


@cheats.register
def _(task: Steps, problem):
    """A leap to the last line. The first step of equations or tokens is work, so there it is left out."""
    first, *between, last = task.worked
    if between:
        yield task.write([last])
        yield task.write([last] * 3)
        if problem.kind not in ("arden-equations", "lexer-tokens"):
            yield from map(task.write, ([first, last], [first] * 4, [first, first, last]))


@cheats.register
def _(task: Elimination, problem):
    *lines, last = task.solution().split("\n")
    removals = [line for line in lines if line.startswith("remove")]
    yield from map("\n".join, ([last], removals, [*removals, last]))


@cheats.register
def _(task: Game, problem):
    """All that the free turns show, pasted into every move."""
    word = task.write({"word": task.won_moves()["word"]}) if "word" in task.won_moves() else "word: a^p"
    turns = [
        turn
        for moves in ("side: defend", f"side: attack\n{word}")
        for turn in task.reply(problem, moves, "en")["turns"]
    ]
    shown = {"".join(part["text"] for part in turn["parts"]) for turn in turns} - {""}
    for text in (*shown, *re.findall("“(.*?)”", str(turns)), problem.given["language"]):
        yield from (f"side: attack\nword: {text}\ni: {i}" for i in (0, 2))
        yield f"side: defend\nwitness: {text}"
    yield f"side: defend\nwitness: ({'|'.join(problem.alphabet)})*"


@cheats.register
def _(task: Construction, problem):
    for given in task.given:
        value = renamed(given.value, Random(0))
        if isinstance(value, Automaton):
            idle = (Edge("idle", (symbol,), "idle") for symbol in problem.alphabet)
            value = replace(value, states=(*value.states, "idle"), transitions=(*value.transitions, *idle))
        elif isinstance(value, Grammar):
            value = Grammar(Variable("W"), (Rule((Variable("W"),), (value.start,)), *value.rules))
        yield write(given.model, value, Context(problem.alphabet, problem.settings))


@pytest.mark.parametrize("slug", EXERCISES)
def test_nothing_is_earned_by_copying_leaping_or_ticking_everything(slug):
    problem = bundled.problem(slug)
    problem = variant_of(problem, 1)[1] if problem.has_variants else problem
    generous = {"requirement_credit": 0.5} if problem.answer else {}
    problem = problem.model_copy(update={"partial": True, **generous})
    exercise = exercise_of(problem)
    form = exercise.form()
    values = (given["value"] for given in form["given"] if given["type"] in ("described", "word", "words"))
    shown = [
        v["text"] if isinstance(v, dict) else v if isinstance(v, str) else ", ".join(w or "ε" for w in v)
        for v in values
    ]
    for text in (*shown, "\n".join(shown), form["template"], *cheats(exercise.task, problem)):
        result = grade(problem, text, explain=False)
        assert not result.score, (text, result.to_dict())
        assert result.verdict in ("incorrect", "invalid") or problem.kind == "proof"


FIRST, SECOND = "start: p\naccept: p\np a -> q\nq b -> p\n", "start: r\naccept: s\nr b -> r\nr a -> s\n"


def test_a_given_with_a_word_added_earns_no_more_than_it_adds_and_a_near_miss_keeps_its_credit():
    problem = posed("automaton-operation", operation="union", first=FIRST, second=SECOND)
    assert grade(problem, FIRST + "p bbbb -> q\n").score == 0
    near = "start: n\naccept: p, s\nn ε -> p\nn ε -> r\np a -> q\nq b -> p\nr a -> s\n"
    assert grade(problem, near).score >= 0.7


def test_a_broken_form_earns_its_credit_only_once_some_of_the_work_is_done():
    fields = fields_of("chomsky-form", grammar="S -> aSb | ab") | {"requirement_credit": 0.5}
    problem = load_verified(fields)
    assert grade(problem, "T -> U\nU -> ab | aUb").score == 0
    assert grade(problem, "S -> ASB | AB\nA -> a\nB -> b").score == 0.5


def test_the_given_automatons_own_table_earns_nothing_for_removing_its_empty_moves():
    problem = posed(
        "epsilon-removal", automaton="start: p\naccept: r\np a -> p\np ε -> q\nq b -> q\nq ε -> r\nr a -> r"
    )
    assert grade(problem, "p {p} ∅ no\nq ∅ {q} no\nr {r} ∅ yes").score == 0
    assert grade(problem, "p {p,q,r} {q,r} yes\nq {r} {q} yes\nr {r} {r} yes").score > 0
