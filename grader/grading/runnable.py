"""Reads a machine, expression or grammar by itself, with no problem, so that words can be run on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from grader.grading.explain.traces import trace_to_dict
from grader.grading.result import Got
from grader.messages import Message
from grader.models.checks import input_symbols
from grader.models.effort import CONFIRM, Effort
from grader.models.info import DEFAULT_STEPS
from grader.models.lookup import model_of, semantics_of
from grader.models.read import read as read_notation
from grader.models.semantics import Semantics
from grader.models.write import write
from grader.notation.conventions import resolve
from grader.notation.errors import NotationError
from grader.notation.jflap.document import is_jflap
from grader.notation.parsed import MODELS, Context, Parsed
from grader.notation.words import show_word, split_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.words import Word


@dataclass(frozen=True)
class WordRun:
    """The run of one word, as the public API and the editor show it."""

    outcome: Got
    """How the run ended. `step-limit` also stands for a search that was given up."""
    output: str | None = None
    steps: int = 0
    trace: Mapping[str, Any] | None = None
    outputs: tuple[str, ...] = ()
    """Two different outputs, where a transducer or a grammar gives several. There is then no `output`."""

    def to_dict(self) -> dict[str, Any]:
        several = {"outputs": list(self.outputs)} if self.outputs else {}
        return {"outcome": self.outcome, "output": self.output, "steps": self.steps, "trace": self.trace, **several}


def run_word(semantics: Semantics, word: Word, steps: int, *, traced: bool) -> WordRun:
    run = (
        semantics.runs([word], Budget(CONFIRM // 4), steps)[0] if semantics.searches else semantics.confirm(word, steps)
    )
    try:
        trace = semantics.trace(word, steps, Budget(CONFIRM // 4)) if traced else None
    except OutOfBudget:
        trace = None
    outcome = "step-limit" if run.outcome in ("unfinished", "never-accepts") else run.outcome
    output = None if run.output is None else show_word(run.output)
    return WordRun(
        outcome,
        output,
        run.steps,
        trace_to_dict(trace) if trace else None,
        tuple(map(show_word, run.conflicting_outputs)),
    )


class RunnableAnswer:
    """A machine, expression or grammar on which words can be run: what `grader.read` returns."""

    def __init__(self, source: str | bytes, reading: Parsed, context: Context) -> None:
        self.reading = reading
        self.context = context
        self._source = source
        self._symbols = context.alphabet or input_symbols(reading.value)
        self._semantics_by_symbols: dict[Word, Semantics] = {}

    @property
    def model(self) -> str:
        return self.reading.model

    @property
    def understood(self) -> str:
        """The canonical text, which reads back to the same value."""
        return write(self.reading.model, self.reading.value, self.context)

    @property
    def messages(self) -> tuple[Message, ...]:
        return self.reading.notes

    def run(self, word: str | Sequence[str], *, steps: int = DEFAULT_STEPS, trace: bool = False) -> WordRun:
        """Runs a word: a string, or a list of symbols. Raises NotationError if it does not fit the alphabet given."""
        symbols = self._split(word) if isinstance(word, str) else tuple(word)
        return run_word(self._semantics(symbols), symbols, steps, traced=trace)

    def _split(self, text: str) -> Word:
        if self.context.alphabet is not None:
            return split_word(text, self.context.alphabet)
        if is_jflap(self._source) and all(len(symbol) == 1 for symbol in self._symbols):
            return tuple(text)
        for known in (self._symbols, (*self._symbols, *"".join(text.split()))):
            try:
                return split_word(text, known)
            except NotationError:
                continue
        return tuple(text)

    def _semantics(self, word: Word) -> Semantics:
        """What to run this word on.

        Wildcards stand for the symbols known when the text is read, so a word with others has it read again.
        """
        new = tuple(sorted(set(word).difference(self._symbols)))
        if new not in self._semantics_by_symbols:
            value = self.reading.value
            if new and self.context.alphabet is None and model_of(value).has_wildcards:
                value = read_notation(self._source, [self.reading.model], replace(self.context, symbols=new)).value
            self._semantics_by_symbols[new] = semantics_of(value, (*self._symbols, *new), Effort())
        return self._semantics_by_symbols[new]


def read(
    answer: str | bytes,
    model: str | None = None,
    dialect: str | None = None,
    conventions: Mapping[str, Any] | None = None,
    *,
    alphabet: Sequence[str] | None = None,
) -> RunnableAnswer:
    """Reads an answer without a problem. Raises NotationError. Without `alphabet`, any symbol may be read."""
    models = [name for name in MODELS if not model or name == model.strip().lower()]
    if not models:
        raise NotationError(Message.of("no-such-model", model=str(model)[:40], known=MODELS))
    context = Context(None if alphabet is None else tuple(dict.fromkeys(alphabet)), resolve(dialect, conventions))
    return RunnableAnswer(answer, read_notation(answer, models, context), context)
