"""The facts about each model of computation, as plain data.

Other packages and the pages ask this table instead of keeping lists of model names.
"""

from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass
from typing import Any, Literal

from grader.notation.parsed import ModelName
from grader.theory.contextfree.pda import Pda
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.fst import Fst
from grader.theory.regular.regex import Regex
from grader.theory.regular.transducer import Mealy, Moore
from grader.theory.regular.two_way import TwoWay
from grader.theory.sets.function import WordFunction
from grader.theory.sets.language import SetLanguage
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.function_grammar import FunctionGrammar
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.stores import StoreMachine

DEFAULT_STEPS = 1_000_000
"""The most steps on one word, where neither the teacher nor the model sets another limit."""
DEFAULT_LENGTH = 14
"""The length of word up to which the default step limit holds.

It is short enough that a machine which counts down in binary, and so takes exponential time, stays within the steps.
"""
LENGTH_FOR_GIVEN_STEPS = 30
"""The length of word up to which a step limit holds that the teacher set."""
ENUMERATOR_STEPS = 100_000
_LISTED_WORDS = 256
"""By default an enumerator answers for the lengths that have at most this many words."""


@dataclass(frozen=True)
class TransitionForm:
    """What stands on a machine's transitions and states, for the editor to draw and to write as text."""

    words: tuple[str, ...] = ()
    """The fields of a transition that hold a word, other than what it reads."""
    reads_one_symbol: bool = False
    storage: Literal["tapes", "stack", "stacks", "queue"] | None = None
    moves_head: bool = False
    """Whether a transition moves a head over an input that it cannot write on."""
    circled: Literal["accept", "print"] | None = "accept"
    """The header that lists the doubly circled states, if the machine has any."""
    state_outputs: bool = False


@dataclass(frozen=True, kw_only=True)
class ModelInfo:
    """All that is known of a model without reading a text of it."""

    name: ModelName
    module: str
    """The module of this package that holds its `Model`."""
    value_type: Any
    """The class of its values in `theory`, or a union of classes."""
    widens: ModelName | None = None
    """The narrower model whose reader and drawing it shares: an NFA widens a DFA."""
    aliases: str = ""
    """What the line `model: …` may call it, between commas. A model that has aliases is written with that line."""
    noun: Literal["machine", "expression", "grammar"] = "machine"
    """What feedback calls an answer."""

    answers: tuple[str, ...] = ()
    """The kinds of problem, of `language` and `function`, that it can answer."""
    references: tuple[str, ...] = ()
    """The kinds of problem whose reference it can be."""
    is_domain: bool = False
    """Whether it can give the words to which a problem is restricted."""
    conventions: tuple[str, ...] = ()
    """The conventions that can change what a text of it means, or how that is judged."""
    requirements: tuple[str, ...] = ()
    limits: tuple[str, ...] = ()
    """The limits on size that can be set for it."""
    default_steps: int | None = None
    """The step limit where the teacher sets none. None for a model whose runs need no limit."""
    lists_words: bool = False
    """Whether it prints its language in one run, instead of being run on each word."""
    comparison: Literal["exact", "slices", "testing"] = "testing"
    """The strongest way in which every answer in it can be compared with a reference."""
    is_light: bool = False
    """Whether it is compared with another light model by a product alone, which takes no time to speak of."""

    has_jflap: bool = False
    transitions: TransitionForm | None = None
    """None for a model that is no machine, and so is typed but not drawn."""
    palette: str
    """The keys that the text box offers besides the alphabet, between spaces."""
    sample: str
    """The form of a text, where `@` stands for the first input symbol. It is unlikely to be anybody's answer."""
    text_size: Literal["short", "medium", "long"] = "long"
    """How tall an empty text box is. A short one has no line numbers."""

    @property
    def family(self) -> ModelName:
        return self.widens or self.name


_LANGUAGE, _FUNCTION, _BOTH = ("language",), ("function",), ("language", "function")
_STORE_CONVENTIONS = ("pda_accept", "pda_start_stack", "pda_end_marker")
_STORE_STEPS = 10_000
"""Lower than a Turing machine's, as an enumerator's are, because these machines run in plain Python."""
_GRAMMAR_FORMS = ("right-linear", "left-linear", "clean", "no-unit", "no-left-recursion", "cnf", "gnf", "ll1")
_HEADERS = "start: q0\naccept: q1\n"

_ROWS = (
    ModelInfo(
        name="dfa",
        module="automaton",
        value_type=Automaton,
        answers=_LANGUAGE,
        references=_LANGUAGE,
        is_domain=True,
        conventions=("dfa_missing", "count_sink"),
        requirements=("complete", "minimal", "no-epsilon", "deterministic"),
        limits=("states",),
        comparison="exact",
        is_light=True,
        has_jflap=True,
        transitions=TransitionForm(reads_one_symbol=True),
        palette="→",
        sample=_HEADERS + "q0 @ → q1",
    ),
    ModelInfo(
        name="nfa",
        module="automaton",
        value_type=Automaton,
        widens="dfa",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        is_domain=True,
        requirements=("no-epsilon", "deterministic"),
        limits=("states",),
        comparison="exact",
        is_light=True,
        has_jflap=True,
        transitions=TransitionForm(),
        palette="→ ε",
        sample=_HEADERS + "q0 @ → q1",
    ),
    ModelInfo(
        name="regex",
        module="regex",
        value_type=Regex,
        noun="expression",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        is_domain=True,
        conventions=("plus",),
        limits=("size",),
        comparison="exact",
        is_light=True,
        has_jflap=True,
        palette="| * ⁺ ? ( ) ε ∅ Σ",
        sample="(@@ | ε)*",
        text_size="short",
    ),
    ModelInfo(
        name="cfg",
        module="grammar",
        value_type=Grammar,
        noun="grammar",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        is_domain=True,
        conventions=("normal_forms", "linear_rules"),
        requirements=("no-epsilon", *_GRAMMAR_FORMS, "unambiguous", "noncontracting"),
        limits=("rules",),
        comparison="slices",
        has_jflap=True,
        palette="→ | ε",
        sample="S → @A | ε\nA → S@",
        text_size="medium",
    ),
    ModelInfo(
        name="pda",
        module="pda",
        value_type=Pda,
        answers=_LANGUAGE,
        references=_LANGUAGE,
        is_domain=True,
        conventions=_STORE_CONVENTIONS,
        requirements=("no-epsilon", "deterministic"),
        limits=("states", "rules"),
        comparison="slices",
        has_jflap=True,
        transitions=TransitionForm(("pop", "push"), storage="stack"),
        palette="→ ε",
        sample=_HEADERS + "q0 @, ε → q1, A",
    ),
    ModelInfo(
        name="tm",
        module="turing",
        value_type=TuringMachine,
        answers=_BOTH,
        references=_BOTH,
        conventions=("blank", "tm_tape", "tm_head", "tm_accept", "tm_output"),
        requirements=("deterministic", "linear-bounded", "halts"),
        limits=("states", "rules", "tapes"),
        default_steps=DEFAULT_STEPS,
        has_jflap=True,
        transitions=TransitionForm(storage="tapes"),
        palette="→ _",
        sample=_HEADERS + "q0 @ → q1 X R",
    ),
    ModelInfo(
        name="grammar",
        module="grammar",
        value_type=Grammar,
        widens="cfg",
        noun="grammar",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        requirements=("noncontracting",),
        limits=("rules",),
        has_jflap=True,
        palette="→ | ε",
        sample="S → A@B\n@B → B@",
        text_size="medium",
    ),
    ModelInfo(
        name="mealy",
        module="transducer",
        value_type=Mealy,
        answers=_FUNCTION,
        references=_FUNCTION,
        requirements=("complete", "minimal", "deterministic"),
        limits=("states",),
        comparison="exact",
        is_light=True,
        has_jflap=True,
        transitions=TransitionForm(("output",), reads_one_symbol=True, circled=None),
        palette="→ / ε",
        sample="start: q0\nq0 @ → q1 / x",
    ),
    ModelInfo(
        name="moore",
        module="transducer",
        value_type=Moore,
        answers=_FUNCTION,
        references=_FUNCTION,
        conventions=("moore_output",),
        requirements=("complete", "minimal", "deterministic"),
        limits=("states",),
        comparison="exact",
        is_light=True,
        has_jflap=True,
        transitions=TransitionForm(reads_one_symbol=True, circled=None, state_outputs=True),
        palette="→ / ε",
        sample="start: q0\nq0 / x\nq0 @ → q0",
    ),
    ModelInfo(
        name="two-way",
        module="two_way",
        value_type=TwoWay,
        aliases="two way, two way automaton, 2dfa, 2nfa, 2fa, bidireccional, automata bidireccional",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        requirements=("deterministic",),
        limits=("states", "rules"),
        comparison="exact",
        transitions=TransitionForm(reads_one_symbol=True, moves_head=True),
        palette="⊢ ⊣ →",
        sample=_HEADERS + "q0 ⊢ → q0 R\nq0 @ → q1 L",
    ),
    ModelInfo(
        name="fst",
        module="fst",
        value_type=Fst,
        aliases="fst, transducer, finite transducer, transductor, transductor finito",
        answers=_FUNCTION,
        references=_FUNCTION,
        requirements=("deterministic",),
        limits=("states", "rules"),
        comparison="exact",
        transitions=TransitionForm(("output",)),
        palette="→ / ε",
        sample=_HEADERS + "q0 @ → q1 / xy",
    ),
    ModelInfo(
        name="two-stack",
        module="stores",
        value_type=StoreMachine,
        aliases="two stack, two stacks, two stack machine, 2pda, dos pilas, maquina de dos pilas",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        conventions=_STORE_CONVENTIONS,
        requirements=("deterministic", "halts"),
        limits=("states", "rules"),
        default_steps=_STORE_STEPS,
        transitions=TransitionForm(("pop", "pop2", "push", "push2"), storage="stacks"),
        palette="→ ε",
        sample=_HEADERS + "q0 @, ε, ε → q1, A, B",
    ),
    ModelInfo(
        name="queue",
        module="stores",
        value_type=StoreMachine,
        aliases="queue, queue machine, queue automaton, cola, maquina de cola, automata de cola",
        answers=_LANGUAGE,
        references=_LANGUAGE,
        conventions=_STORE_CONVENTIONS,
        requirements=("deterministic", "halts"),
        limits=("states", "rules"),
        default_steps=_STORE_STEPS,
        transitions=TransitionForm(("pop", "push"), storage="queue"),
        palette="→ ε",
        sample=_HEADERS + "q0 @, ε → q1, AB",
    ),
    ModelInfo(
        name="enumerator",
        module="enumerator",
        value_type=Enumerator,
        aliases="enumerator, enumerador",
        answers=_LANGUAGE,  # It is no reference, as it never shows that a word is not in its language.
        conventions=("blank", "tm_tape"),
        limits=("states", "rules", "tapes"),
        default_steps=ENUMERATOR_STEPS,
        lists_words=True,
        transitions=TransitionForm(storage="tapes", circled="print"),
        palette="→ _",
        sample="start: q0\nprint: q1\nq0 _ → q1 @ R",
    ),
    ModelInfo(
        name="function-grammar",
        module="function_grammar",
        value_type=FunctionGrammar,
        aliases="function grammar, gramatica de funcion, gramatica que calcula",
        answers=_FUNCTION,
        references=_FUNCTION,
        limits=("rules",),
        palette="[ ] → | ε",
        sample="input: [w]\noutput: w\n[@ → x[\n[] → ε",
    ),
    ModelInfo(
        name="set",
        module="sets",
        value_type=SetLanguage,
        references=_LANGUAGE,
        is_domain=True,
        conventions=("plus",),
        palette="{ } | ^ ∈ ≤ ≥ ≠ # ε ∪ ∩",
        sample="{ @^n | n ≥ 2 }",
        text_size="short",
    ),
    ModelInfo(
        name="function",
        module="function",
        value_type=WordFunction,
        references=_FUNCTION,
        conventions=("blank",),
        palette="→ ^ ε",
        sample="w → w w",
        text_size="medium",
    ),
)

INFO: dict[ModelName, ModelInfo] = {row.name: row for row in _ROWS}


def models_where(holds: Callable[[ModelInfo], object]) -> tuple[ModelName, ...]:
    """The names of the models of which something holds, in the order of the table."""
    return tuple(row.name for row in _ROWS if holds(row))


def answer_models(kind: str) -> tuple[ModelName, ...]:
    return models_where(lambda info: kind in info.answers)


def reference_models(kind: str) -> tuple[ModelName, ...]:
    return models_where(lambda info: kind in info.references)


def models_with_requirement(name: str) -> tuple[ModelName, ...]:
    return models_where(lambda info: name in info.requirements)


def models_with_limit(name: str) -> tuple[ModelName, ...]:
    return models_where(lambda info: name in info.limits)


def models_with_convention(name: str) -> tuple[ModelName, ...]:
    return models_where(lambda info: name in info.conventions)


LIGHT_MODELS = models_where(lambda info: info.is_light)
DOMAIN_MODELS = models_where(lambda info: info.is_domain)
STEPPED_MODELS = models_where(lambda info: info.default_steps)


def step_limit(models: Collection[ModelName], symbols: int, steps: int | None, length: int | None) -> tuple[int, int]:
    """The most steps on one word, and the length of word up to which that holds.

    `steps` and `length` are what the teacher set, if anything, and `symbols` is the size of the alphabet.
    """
    rows = [INFO[model] for model in models]
    if any(row.lists_words for row in rows):
        usual_steps = ENUMERATOR_STEPS
        usual_length = max(n for n in range(DEFAULT_LENGTH + 1) if symbols**n <= _LISTED_WORDS)
    else:
        usual_steps = max((row.default_steps for row in rows if row.default_steps), default=DEFAULT_STEPS)
        usual_length = DEFAULT_LENGTH if steps is None else LENGTH_FOR_GIVEN_STEPS
    return steps or usual_steps, usual_length if length is None else length


def for_pages() -> dict[str, dict[str, Any]]:
    """What the scripts know of each model, by its name, as JSON."""
    return {
        row.name: {
            "family": row.family,
            "names_itself": bool(row.aliases),
            "has_jflap": row.has_jflap,
            "transitions": row.transitions and asdict(row.transitions),
            "palette": row.palette.split(),
            "sample": row.sample,
            "text_size": row.text_size,
        }
        for row in _ROWS
    }
