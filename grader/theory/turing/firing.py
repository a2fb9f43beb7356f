"""A search for inputs on which each rule of a Turing machine fires.

A run shows where on the input the machine is in each state. To fire another rule of that state, the symbol that the
rule reads is put there. A word that fires a new rule is changed in its turn, so a chain of rules is followed.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from grader.theory.budget import Budget
from grader.theory.machine import SHIFT
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.naive.rules import Choices, choices_of, first_tape
from grader.theory.words import Symbol, Word

_TRIES = 4
"""So many runs are changed for the sake of one rule. Many a rule can never fire."""

_Tape = tuple[Word, int, int]
"""The cells that the head has been near, the place of the first of them, and the place of the head."""


def firing_words(
    machine: TuringMachine, inputs: Mapping[Symbol, Symbol], seeds: Sequence[Word], budget: Budget
) -> Iterator[Word]:
    """The words that the search tries, from the last seed on. Raises OutOfBudget.

    `inputs` gives the input symbol for a symbol on the tape.
    """
    choices, on_tape = choices_of(machine), {symbol: cell for cell, symbol in inputs.items()}
    unfired: dict[str, dict[Word, None]] = {}
    for state, read in choices:
        unfired.setdefault(state, {})[read] = None
    tries = Counter[tuple[str, Word]]()
    waiting, seen = list(seeds), set(seeds)
    while waiting and any(unfired.values()):
        yield (word := waiting.pop())
        visits: dict[str, tuple[Word, list[int]]] = {}
        is_new = word in seeds
        for state, scanned, heads in _visits(machine, choices, tuple(on_tape[symbol] for symbol in word), budget):
            visits[state] = scanned, heads
            if scanned in unfired.get(state, ()):
                del unfired[state][scanned]
                is_new = True
        for state, (scanned, heads) in visits.items() if is_new else ():
            for read in unfired.get(state, ()):
                budget.spend()
                tries[state, read] += 1
                for wanted, met, head in zip(read, scanned, heads, strict=True) if tries[state, read] <= _TRIES else ():
                    if wanted != met:
                        at = min(max(head - (machine.head == "after"), 0), len(word))
                        fresh = [other for other in _changed(word, at, inputs.get(wanted)) if other not in seen]
                        seen.update(fresh)
                        waiting += fresh


def _changed(word: Word, at: int, symbol: Symbol | None) -> list[Word]:
    """The word with the symbol at or beside this place. For a blank or a mark, the word is cut there instead."""
    if symbol is None:
        return [word[:at], word[at + 1 :], word[:at] + word[at + 1 :]]
    return [(*word[:end], symbol, *word[start:]) for end, start in ((at, at), (at + 1, at + 1), (at, at + 1))]


def _visits(
    machine: TuringMachine, choices: Choices, word: Word, budget: Budget
) -> Iterator[tuple[str, Word, list[int]]]:
    """The state, the scanned symbols and the heads' places in the first configurations of all runs, breadth first."""
    cells, head = first_tape(machine, word)
    queue = [(machine.start, ((cells, 0, head), *[((machine.blank,), 0, 0)] * (machine.tapes - 1)))]
    seen, most = set(queue), 100 + 3 * len(word) ** 2
    for state, tapes in queue:
        budget.spend(machine.tapes * (4 + len(tapes[0][0]) // 32))
        scanned = tuple([cells[head - first] for cells, first, head in tapes])
        yield state, scanned, [head for _, _, head in tapes]
        for rule in choices.get((state, scanned), ()) if len(queue) < most else ():
            reached = rule.target, tuple([_moved(machine, rule, number, tape) for number, tape in enumerate(tapes)])
            if reached not in seen:
                seen.add(reached)
                queue.append(reached)


def _moved(machine: TuringMachine, rule: Transition, number: int, tape: _Tape) -> _Tape:
    cells, first, head = tape
    cells = (*cells[: head - first], rule.write[number], *cells[head - first + 1 :])
    head += SHIFT[rule.move[number]]
    if head < first:
        return ((machine.blank, *cells), head, head) if machine.tape == "two-way" else (cells, first, first)
    return (*cells, machine.blank) if head - first == len(cells) else cells, first, head
