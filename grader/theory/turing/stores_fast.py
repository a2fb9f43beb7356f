"""The fast way to run a `StoreMachine` on many words."""

from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.turing.stores import Letters, StoreMachine
from grader.theory.words import Word

_Configuration = tuple[str, int, str, str]
"""The state, the symbols read, and both stacks. A queue stands in the place of the first."""
_Move = tuple[str, str, str, str, str, str]


class StoreRunner:
    """Gives what `run_stores` does, but that a loop may be noticed at another step."""

    def __init__(self, machine: StoreMachine) -> None:
        self._machine, self._letters = machine, Letters()
        self._moves: dict[str, list[_Move]] = {state: [] for state in machine.states}
        self._costs = dict.fromkeys(machine.states, 8)
        spell = self._letters.spell
        for source, read, pop, target, push in machine.transitions:
            pops, pushes = ([*map(spell, words), ""] for words in (pop, push))
            self._moves[source].append((spell(read), pops[0], pops[1], target, pushes[0], pushes[1]))
            self._costs[source] += 1 + sum(map(len, (read, *pop, *push))) // 32

    def run(self, word: Word, steps: int, budget: Budget) -> Run:
        """Runs the machine on a word.

        While there is no choice, Brent's method finds a repeat in constant memory; then breadth first.
        """
        unread, stores = self._machine.beginning(word)
        text, first, second, *_ = map(self._letters.spell, (unread, *stores, ()))
        budget.spend(4 + len(word) // 8)
        now: _Configuration = (self._machine.start, 0, first, second)
        mark = now
        for step in range(steps + 1):
            if now[1] == len(text) and self._accepts(now):
                return Run("accept", steps=step)
            reached = self._following(now, text, budget)
            if len(reached) != 1:
                return self._search(now, text, step, steps, budget) if reached else Run("reject", steps=step)
            now = reached[0]
            if now == mark:
                return Run("loops", steps=step + 1)
            if not step & (step + 1):
                mark = now
        return Run("step-limit", steps=steps)

    def _search(self, first: _Configuration, text: str, taken: int, steps: int, budget: Budget) -> Run:
        level, seen = [first], {first}
        for step in range(taken, steps + 1):
            if any(now[1] == len(text) and self._accepts(now) for now in level):
                return Run("accept", steps=step)
            reached = []
            for now in level:
                for new in self._following(now, text, budget):
                    if new not in seen:
                        budget.spend(1 + (len(new[2]) + len(new[3])) // 32)
                        seen.add(new)
                        reached.append(new)
            if not (level := reached):
                return Run("reject", steps=step)
        return Run("step-limit", steps=steps)

    def _accepts(self, now: _Configuration) -> bool:
        return self._machine.accepts_in(now[0], empty=not (now[2] or now[3]))

    def _following(self, now: _Configuration, text: str, budget: Budget) -> list[_Configuration]:
        state, at, first, second = now
        queue = self._machine.has_queue
        reached: list[_Configuration] = []
        budget.spend(self._costs[state] // 8)
        for read, pop, other_pop, target, push, other_push in self._moves[state]:
            if first.startswith(pop) and second.startswith(other_pop) and text.startswith(read, at):
                if len(first) + len(second) > 1024:
                    budget.spend((len(first) + len(second)) // (128 if reached else 4096))
                rest = first[len(pop) :]
                changed = rest + push if queue else push + rest
                reached.append((target, at + len(read), changed, other_push + second[len(other_pop) :]))
        return reached
