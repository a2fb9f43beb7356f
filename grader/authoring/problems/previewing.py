"""The jobs behind the preview of a problem that is being written. They store nothing."""

from grader.grading.errors import ProblemError
from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from grader.grading.placeholders.templates import template
from grader.grading.preview import preview
from grader.grading.result import Result
from grader.grading.spec import ProblemSpec
from grader.grading.variants.checking import first_fit
from grader.grading.variants.filling import scope_of
from grader.notation.errors import NotationError
from grader.service.database import Database
from grader.service.jobs import Job, JobKind, Lane, Payload


def lane_for(problem: ProblemSpec) -> Lane:
    """The lane for a preview, which takes a second or two unless the problem asks for more effort."""
    return Lane.INTERACTIVE if problem.effort <= 1 else Lane.HEAVY


def _reference(problem: ProblemSpec, lang: str) -> Payload:
    shown = preview(problem, lang)
    return vars(shown) | {
        "causes": [cause.to_dict(lang) for cause in shown.causes],
        "notes": [note.to_dict(lang) for note in shown.notes],
        "methods": dict(shown.methods),
    }


def _trial(problem: ProblemSpec, answer: str, model: str | None, lang: str) -> Payload:
    result = grade(problem, answer, model, lang)
    if result.verdict == "error" and (causes := preview(problem).causes):
        return {"causes": [cause.to_dict(lang) for cause in causes]}
    return {"result": result.to_dict()}


def _of_variant(problem: ProblemSpec, asked: Payload) -> Payload:
    """The preview of one variant. The answer may be one of the solutions, and so have places for values."""
    lang = asked["lang"]
    try:
        variant, posed = first_fit(problem, asked["variant"])
        if "answer" in asked:
            answer = template(asked["answer"]).text(scope_of(problem, variant.drawn))
            return _trial(posed, answer, asked["model"], lang)
    except ProblemError as error:
        return {"causes": [cause.to_dict(lang) for cause in error.causes]}
    except NotationError as error:
        return {"result": Result("invalid", score=0.0, messages=(error.message,), lang=lang).to_dict()}
    shown = {"number": variant.number, "values": variant.drawn, "statement": posed.statement.model_dump()}
    return _reference(posed, lang) | {"variant": shown}


def _run(database: Database, job: Job) -> Payload:
    asked = job.payload
    problem = parse_problem(asked["problem"])
    if problem.has_variants:
        return _of_variant(problem, asked)
    if "answer" in asked:
        return _trial(problem, asked["answer"], asked["model"], asked["lang"])
    return _reference(problem, asked["lang"])


PREVIEW = JobKind("preview-problem", _run, tries=1)
