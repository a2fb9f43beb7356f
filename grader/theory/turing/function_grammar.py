"""A grammar that computes: it rewrites its input, set in a frame, until only an output in a frame is left."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, pairwise, product
from typing import NamedTuple

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.edit import Edit, distinct_symbols, spliced, words_near
from grader.theory.graphs import path_to
from grader.theory.run import Run
from grader.theory.turing.stores import Letters
from grader.theory.words import Symbol, Word


class Rewrite(NamedTuple):
    left: Word
    right: Word


class Frame(NamedTuple):
    before: Word
    after: Word


@dataclass(frozen=True)
class FunctionGrammar:
    rules: tuple[Rewrite, ...]
    variables: frozenset[Symbol]
    """The symbols that no output holds."""
    input: Frame
    output: Frame

    def first_form(self, word: Word) -> Word:
        return self.input.before + word + self.input.after

    def output_of(self, form: Word) -> Word | None:
        inner = form[len(self.output.before) : len(form) - len(self.output.after)]
        framed = self.output.before + inner + self.output.after == form
        return inner if framed and self.variables.isdisjoint(inner) else None


class Derived(NamedTuple):
    derivations: dict[Word, list[Word]]
    """For each output found, at most two, the forms that lead to it."""
    complete: bool
    """Whether no form was left to try."""
    stuck: list[Word]
    """Without an output: the forms up to the first one to which no rule applies, or else up to the last one tried."""

    @property
    def run(self) -> Run:
        outputs = tuple(self.derivations)
        if len(outputs) > 1:
            return Run("accept", conflicting_outputs=outputs)
        return Run("accept", outputs[0]) if outputs else Run("reject" if self.complete else "unfinished")


class Deriver:
    def __init__(self, grammar: FunctionGrammar) -> None:
        self._grammar, self._letters = grammar, Letters()
        spell = self._letters.spell
        self._rules = [(spell(left), spell(right)) for left, right in grammar.rules]
        self._variables = frozenset(spell(tuple(sorted(grammar.variables))))
        self._before, self._after = map(spell, grammar.output)

    def derive(self, word: Word, budget: Budget) -> Derived:
        """Searches for the outputs on a word. Never raises. A larger budget only takes the same search further.

        It takes the newest form and the oldest by turns: the one gets through rules that apply in any order, of which
        there are exponentially many, and the other past rules that apply for ever.
        """
        first = self._letters.spell(self._grammar.first_form(word))
        parents: dict[str, str | None] = {first: None}
        waiting, turn, form, stuck, complete = deque([first]), 0, first, None, False
        found: dict[str, str] = {}
        with suppress(OutOfBudget):
            while waiting and len(found) < 2:
                turn += 1
                form = waiting.pop() if turn % 2 else waiting.popleft()
                budget.spend(2 + len(self._rules) * (1 + len(form) // 256) // 5 + len(form) // 64)
                if (output := self._output(form)) is not None:
                    found.setdefault(output, form)
                results = self._rewritten(form, budget)
                stuck = form if stuck is None and not results else stuck
                for result in results:
                    if result not in parents:
                        parents[result] = form
                        waiting.append(result)
            complete = not waiting
        derivations = {self._letters.word(output): self._path(last, parents) for output, last in found.items()}
        return Derived(derivations, complete, [] if found else self._path(form if stuck is None else stuck, parents))

    def _rewritten(self, form: str, budget: Budget) -> list[str]:
        results = []
        for left, right in self._rules:
            at = -1
            while (at := form.find(left, at + 1)) >= 0:
                budget.spend(1 + (len(form) + len(right)) // 16)
                results.append(form[:at] + right + form[at + len(left) :])
        return results

    def _output(self, form: str) -> str | None:
        inner = form[len(self._before) : len(form) - len(self._after)]
        return inner if self._variables.isdisjoint(inner) and self._before + inner + self._after == form else None

    def _path(self, last: str, parents: dict[str, str | None]) -> list[Word]:
        return [self._letters.word(form) for form in path_to(last, parents)]


def one_step(grammar: FunctionGrammar, form: Word) -> set[Word]:
    """The forms one step on, found naively by trying every rule at every place."""
    return {
        form[:at] + right + form[at + len(left) :]
        for left, right in grammar.rules
        for at in range(len(form))
        if form[at] == left[0] and form[at : at + len(left)] == left
    }


def checked_output(grammar: FunctionGrammar, word: Word, forms: Sequence[Word], budget: Budget) -> Word | None:
    """The output that these forms derive from the word; None if they are no derivation of one."""
    budget.spend(sum(1 + len(form) * len(grammar.rules) // 16 for form in forms))
    follows = all(after in one_step(grammar, before) for before, after in pairwise(forms))
    return grammar.output_of(forms[-1]) if follows and forms[0] == grammar.first_form(word) else None


def naive_outputs(grammar: FunctionGrammar, word: Word, budget: Budget) -> set[Word]:
    """All the outputs, found by the naive search. Raises OutOfBudget, as it must where the forms never run out."""
    forms = [grammar.first_form(word)]
    seen = set(forms)
    for form in forms:
        budget.spend(2 + len(form) * len(grammar.rules) // 16)
        new = one_step(grammar, form) - seen
        budget.spend(sum(1 + len(result) // 4 for result in new))
        seen |= new
        forms += sorted(new)
    return {output for form in forms if (output := grammar.output_of(form)) is not None}


def function_grammar_edits(grammar: FunctionGrammar, known: Word) -> Iterator[Edit[FunctionGrammar]]:
    """The grammars one small change away. `known` are the input and output symbols."""
    rules, drawn = grammar.rules, set(grammar.rules)
    symbols = distinct_symbols(known, *(left + right for left, right in rules))

    def put(index: int, left: Word, *rule: Rewrite) -> Edit[FunctionGrammar]:
        place = ("" if all(len(symbol) == 1 for symbol in left) else " ").join(left)
        return Edit(replace(grammar, rules=spliced(rules, index, *rule)), "rule", place)

    if len(rules) > 1:
        yield from (put(index, rule.left) for index, rule in enumerate(rules))
    for index, (left, right) in enumerate(rules):
        others = chain(
            (Rewrite(left, word) for word in words_near(right, symbols)),
            (Rewrite(word, right) for word in words_near(left, symbols) if word),
        )
        yield from (put(index, left, other) for other in others if other not in drawn)
    for rule, old, new in product(rules, symbols, symbols):
        twin = Rewrite(*(tuple(new if symbol == old else symbol for symbol in side) for side in rule))
        if twin not in drawn:
            yield put(len(rules), twin.left, twin)
