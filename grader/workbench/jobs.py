"""Reading, running and exporting an answer. Each is a worker's job that stores nothing and spends no attempt."""

from base64 import b64decode
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from grader.grading.compare.key import key_of
from grader.grading.errors import ProblemError
from grader.grading.exercise import exercise_of
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.game import Game
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import filled
from grader.messages import Message
from grader.models.export import export
from grader.models.write import write
from grader.notation.conventions import Conventions
from grader.notation.errors import NotationError
from grader.notation.parsed import Context, Parsed
from grader.service.database import Database
from grader.service.jobs import Job, JobKind, Payload
from grader.submissions.grading import problem_of
from grader.workbench import instructions
from grader.workbench.drawing import drawing_of
from grader.workbench.editor_context import EditorContext


def _read(editor: EditorContext, asked: Payload) -> Payload:
    source, lang = _source(asked), asked["lang"]
    attempt = editor.read(source, asked["model"])
    reading, fault = attempt.reading, attempt.fault
    other = editor.read(source, None).reading if fault and fault.code == "wrong-model" and asked["model"] else None
    return {
        "model": reading and reading.model,
        "understood": reading and write(reading.model, reading.value, editor.context),
        "notes": [note.to_dict(lang) for note in reading.notes] if reading else [],
        "error": fault and fault.to_dict(lang),
        "reads_as": other and other.model,
        "drawing": reading and drawing_of(reading, editor.context.conventions),
        "conventions": editor.context.conventions.to_mapping(),
    }


def _run(editor: EditorContext, asked: Payload) -> Payload:
    try:
        word, run = editor.run(_reading(editor, asked).value, asked["word"])
    except NotationError as error:
        return {"error": error.message.to_dict(asked["lang"])}
    return {"symbols": list(word), **run.to_dict()}


def _export(editor: EditorContext, asked: Payload) -> Payload:
    reading = _reading(editor, asked)
    positions = {state: (x, y) for state, (x, y) in asked["positions"].items()} or reading.positions
    function = editor.key is not None and editor.computes
    placed = replace(reading, positions=positions)
    return {"content": export(placed, editor.context, asked["format"], function=function, lang=asked["lang"])}


def _form(problem: ProblemSpec, lang: str) -> Payload:
    exercise = exercise_of(problem)
    form = exercise.form(lang)
    for given in form["given"]:
        if reading := exercise.readings.get(given["name"]):
            given["value"]["drawing"] = drawing_of(reading, problem.settings)
            given["value"]["conventions"] = [said.text(lang) for said in instructions.of_given(reading, problem)]
    return form


def _turns(problem: ProblemSpec, asked: Payload) -> Payload:
    if not isinstance(task := exercise_of(problem).task, Game):
        return {"refused": Message.of("no-form.no-game").to_record()}
    return task.reply(problem, asked["moves"], asked["lang"])


def _source(asked: Payload) -> str | bytes:
    content = b64decode(asked["content"])
    return content if asked["is_file"] else content.decode(errors="surrogatepass")


def _reading(editor: EditorContext, asked: Payload) -> Parsed:
    attempt = editor.read(_source(asked), asked["model"])
    if attempt.reading is None:
        assert attempt.fault is not None
        raise NotationError(attempt.fault)
    return attempt.reading


def _posed(database: Database, setting: Payload) -> ProblemSpec:
    return filled(problem_of(database, setting["version"]), setting["drawn"])


def _graded_as(problem: ProblemSpec) -> ProblemSpec:
    if not problem.is_exercise:
        return problem
    if not isinstance(task := exercise_of(problem).task, Construction):
        raise NotationError(Message.of("no-form.no-machine"))
    return task.problem


@contextmanager
def _editor_context(database: Database, setting: Payload) -> Iterator[EditorContext]:
    if "version" in setting:
        problem = _posed(database, setting)
        with ExitStack() as held:
            try:
                given = tuple(exercise_of(problem).readings.values()) if problem.is_exercise else ()
                editor = EditorContext.of(held.enter_context(key_of(_graded_as(problem))), given)
            except ProblemError:
                if not problem.answer:
                    raise
                editor = EditorContext(
                    problem.answer, Context(problem.alphabet, problem.settings)
                )  # Drawing needs no reference.
            yield editor
    else:
        yield EditorContext(
            tuple(setting["models"]), Context(tuple(setting["alphabet"]), Conventions(**setting["conventions"]))
        )


_TASKS = {"read": _read, "run": _run, "export": _export}


def _work(database: Database, job: Job) -> Payload:
    try:
        return _do(database, job.payload)
    except ProblemError:
        return {"refused": Message.of("no-form.needs-mending").to_record()}


def _do(database: Database, asked: Payload) -> Payload:
    if asked["task"] == "form":
        return _form(_posed(database, asked["setting"]), asked["lang"])
    if asked["task"] == "turns":
        return _turns(_posed(database, asked["setting"]), asked)
    with ExitStack() as held:
        try:
            return _TASKS[asked["task"]](held.enter_context(_editor_context(database, asked["setting"])), asked)
        except NotationError as error:
            return {"refused": error.message.to_record()}


WORKBENCH = JobKind("workbench", _work, tries=1)
