"""Turns a condition into the monitors that decide it while a row of blocks is read."""

from collections.abc import Callable
from fractions import Fraction

from grader.theory.regular.dfa import Dfa
from grader.theory.sets import monitors as m
from grader.theory.sets import syntax as s
from grader.theory.sets.linear import Linear, constant, difference, linear
from grader.theory.sets.logic import Logic
from grader.theory.sets.plan import is_bounded
from grader.theory.sets.registers import TICK, Digits, Register, Sum, Weights
from grader.theory.sets.shapes import pieces, unreversed


class Unsupported(Exception):
    """The shape is not one that this method knows. A slower one will do."""


class MonitorBuilder:
    def __init__(
        self, logic: Logic, dfa_of: Callable[[s.Expression], Dfa | None], reads: list[set[int]], spans: dict[str, range]
    ) -> None:
        """`reads` has the symbols of each block. `spans` has the blocks of each word variable and tick count."""
        self.logic = logic
        self.dfa_of = dfa_of
        self.reads = reads
        self.spans = spans

    def formula(self, condition: s.Condition) -> m.Formula:
        """The formula of monitors for a simplified condition, before the first block is entered."""
        self.logic.budget.spend(20)
        match condition:
            case s.Not(inner):
                return m.negated(self.formula(inner))
            case s.Connective(kind, parts):
                return m.joined(kind, map(self.formula, parts))
        if not condition.free and is_bounded(condition):
            return self.logic.matcher.holds(condition, {})
        if (formula := self._some_prefix(condition)) is not None:
            return formula
        if membership := self.logic.as_membership(condition):
            if (dfa := self.dfa_of(membership[1])) is None:
                raise Unsupported
            return m.DfaMonitor(dfa, self.spans[membership[0].name]), 0
        return self._numeric(condition)

    def _some_prefix(self, atom: s.Condition) -> m.Formula | None:
        match atom:
            case s.Quantified(_, (s.WordVar() as prefix,)) if len(atom.free) == 1:
                word, goals = atom.variables[0], s.witnessed(atom)
            case _:
                return None
        if not isinstance(word, s.WordVar):
            return None
        guard, shorter = s.Relation("starts", word, prefix), s.Compare("<", s.Length(prefix), s.Length(word))
        claim = s.all_of(goal for goal in goals if goal not in (guard, shorter))
        if guard not in goals or word.name in claim.free:
            return None
        blocks = self.spans[word.name]
        inner = self.formula(self.logic.simplified(s.substitute(claim, {prefix.name: word})))
        return m.SomePrefix(inner, blocks, shorter in goals), inner

    def _numeric(self, atom: s.Condition) -> m.Formula:
        registers: list[Register] = []
        cap = None
        if isinstance(atom, s.Compare):
            form = difference(atom)
            form = form.times(Fraction(form.denominator))
            if counted := self._counted(form):
                weights, needles = counted
                if not needles:
                    return m.Threshold(weights, atom.operator), int(form.constant)
                one_way = len({multiple > 0 for multiple in form.multiples.values()}) == 1
                registers.append(Sum(weights, needles, None, abs(int(form.constant)) + 1 if one_way else None))
                return self._register_monitor(
                    registers, s.Compare(atom.operator, _register_variable(0), s.Number(-int(form.constant)))
                )
            if len(form.multiples) == 1 and isinstance(next(iter(form.multiples)), s.Binary):
                atom, cap = s.Compare(atom.operator, form.to_term(), s.Number(0)), abs(int(form.constant)) + 1
        return self._register_monitor(registers, self._register_condition(atom, registers, cap))

    def _register_monitor(self, registers: list[Register], test: s.Condition) -> m.Formula:
        names = [_register_variable(index).name for index in range(len(registers))]
        if not test.free <= set(names) or not is_bounded(test):
            raise Unsupported
        monitor = m.RegisterMonitor(
            registers, lambda found: self.logic.matcher.holds(test, dict(zip(names, found, strict=True)))
        )
        return monitor, monitor.start

    def _register_condition(self, atom: s.Condition, registers: list[Register], cap: int | None) -> s.Condition:
        """The atom about registers in place of words."""
        if isinstance(atom, s.Compare | s.Property):
            return atom.map(lambda term: self._register_term(term, None, registers, cap))

        def to_register(node: s.Node) -> s.Node | None:
            if isinstance(node, s.NumberVar | s.Length | s.Count) and node.free and node.free <= atom.free:
                return self._register_term(node, None, registers, None)
            return None

        return s.rewrite(atom, to_register)

    def _register_term(self, term: s.Term, modulus: int | None, registers: list[Register], cap: int | None) -> s.Term:
        """A term over new registers that equals this one, or differs from it by a multiple of the modulus."""
        if not term.free:
            return term
        form = linear(term)
        scale = form.denominator
        if counted := self._counted(form.times(Fraction(scale))):
            registers.append(Sum(*counted, modulus and modulus * scale, None))
            return Linear({_register_variable(len(registers) - 1): Fraction(1, scale)}, form.constant).to_term()
        if isinstance(term, s.Binary) and (place := self._place(term.word)):
            digits = [{"0": 0, "1": 1}.get(symbol) for symbol in self.logic.alphabet]
            registers.append(Digits(digits, *place, modulus, cap))
            return _register_variable(len(registers) - 1)
        if not isinstance(term, s.Operation):
            raise Unsupported
        moduli = _moduli(term, modulus)
        parts = [
            self._register_term(part, each, registers, cap) for part, each in zip(term.operands, moduli, strict=False)
        ]
        return s.Operation(term.operator, tuple(parts))

    def _counted(self, form: Linear) -> tuple[Weights, list[tuple[tuple[int, ...], range, int]]] | None:
        """The weights of a sum of lengths, counts and exponents."""
        alphabet = self.logic.alphabet
        self.logic.budget.spend(len(self.reads) * (2 + len(alphabet) // 4))
        weights = [[0] * (len(alphabet) + 1) for _ in self.reads]
        needles = []
        for term, multiple in form.multiples.items():
            if isinstance(term, s.NumberVar):
                weights[self.spans[term.name].start][TICK] += int(multiple)
                continue
            if not isinstance(term, s.Length | s.Count) or not (place := self._place(term.word)):
                return None
            blocks, backwards = place
            counts = set(range(len(alphabet)))
            if isinstance(term, s.Count):
                needle = None if term.needle.free else self.logic.matcher.spell(term.needle, {})
                if not needle or not set(needle) <= set(alphabet):
                    return None
                indices = tuple(map(alphabet.index, needle[::-1] if backwards else needle))
                counts = set(indices) if len(needle) == 1 else set()
                needles += [(indices, blocks, int(multiple))] * (len(needle) > 1)
            for block in blocks:
                for symbol in counts & self.reads[block]:
                    weights[block][symbol] += int(multiple)
        return weights, needles

    def _place(self, word: s.Expression) -> tuple[range, bool] | None:
        match [unreversed(piece) for piece in pieces(word)]:
            case [(s.WordVar(name), backwards)]:
                return self.spans[name], backwards
        return None


def _register_variable(index: int) -> s.NumberVar:
    return s.NumberVar(f"¶{index}")


def _moduli(term: s.Operation, modulus: int | None) -> tuple[int | None, int | None]:
    """Modulo what each operand must be known, for the operation to be known modulo this."""
    fixed = constant(term.operands[-1])
    positive = fixed if fixed is not None and fixed > 0 else None
    integral = not any(isinstance(node, s.Operation) and node.operator == "/" for node in term.walk())
    match term.operator:
        case "mod":
            return positive, None
        case "+" | "-":
            return modulus, modulus
        case "*" if integral:
            return modulus, modulus
        case "^" if integral and positive:
            return modulus, None
        case "/" | "div" if modulus and positive:
            return modulus * positive, None
    return None, None
