"""The context in which the editor reads and runs an answer: a problem, or an alphabet and conventions from staff."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

from grader.grading.compare.key import AnswerKey
from grader.grading.compare.trial import steps_for
from grader.grading.languages import read_answer
from grader.grading.runnable import WordRun, run_word
from grader.messages import Message
from grader.models.effort import Effort
from grader.models.info import DEFAULT_STEPS, INFO
from grader.models.lookup import info_of, model_of, semantics_of
from grader.models.read import read
from grader.notation.errors import NotationError
from grader.notation.parsed import Context, ModelName, Parsed, Value
from grader.notation.questions import Question
from grader.notation.words import split_word
from grader.theory.words import Alphabet, Word

_WIDER = {info.widens: info.name for info in INFO.values() if info.widens}


@dataclass(frozen=True)
class ReadResult:
    """What reading an answer gave. One that cannot be handed in, as an NFA for a DFA, may still be drawn and run."""

    reading: Parsed | None
    fault: Message | None = None


@dataclass(frozen=True)
class EditorContext:
    models: tuple[ModelName, ...]
    context: Context
    key: AnswerKey | None = None
    """The problem's answer key, used only to read and run answers as grading does. Its reference is never run."""
    given: tuple[Parsed, ...] = ()

    @classmethod
    def of(cls, key: AnswerKey, given: tuple[Parsed, ...] = ()) -> Self:
        return cls(key.problem.answer, key.context, key, given)

    @property
    def computes(self) -> bool:
        """Whether a Turing machine's output matters."""
        return self.key is None or self.key.problem.kind == "function"

    def read(self, source: str | bytes, model: ModelName | None) -> ReadResult:
        asked = self.models if model is None else (model,)
        try:
            if self.key is None:
                return ReadResult(read(source, asked, self.context))
            return ReadResult(read_answer(self.key, source, model, self.given))
        except Question as question:
            return ReadResult(question.reading, question.message)
        except NotationError as error:
            if error.code in ("not-a-dfa", "not-context-free", "function-not-deterministic"):
                with suppress(NotationError):
                    wider = read(source, [_WIDER.get(name, name) for name in asked], self.context)
                    narrow = wider.model if wider.model in asked else INFO[wider.model].family
                    return ReadResult(replace(wider, model=narrow), error.message)
            return ReadResult(None, error.message)

    def run(self, value: Value, text: str) -> tuple[Word, WordRun]:
        """Runs an answer on a word. It raises NotationError for a word with a symbol outside the alphabet."""
        if self.key is None:
            alphabet, blank = self._inputs(value), self.context.conventions.blank
            word = split_word(text, alphabet)
            semantics, steps = semantics_of(value, alphabet, Effort(), blank), DEFAULT_STEPS
        else:
            word = split_word(text, self.key.alphabet)
            semantics, steps = self.key.semantics(value), steps_for(word, self.key.reference.criteria)
        run = run_word(semantics, word, steps, traced=True)
        only_decides = "language" in info_of(value).answers and not self.computes
        return word, replace(run, output=None) if only_decides else run

    def _inputs(self, value: Value) -> Alphabet:
        """The symbols that an input may have. The blank may stand between the arguments of a function."""
        alphabet = self.context.alphabet or ()
        if "blank" in info_of(value).conventions and "function" in info_of(value).answers:
            return tuple(dict.fromkeys((*alphabet, self.context.conventions.blank)))
        return model_of(value).input_alphabet(value, alphabet)
