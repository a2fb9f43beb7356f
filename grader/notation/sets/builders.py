"""Reads what stands in braces: a list of words, or a head and its condition."""

from grader.messages import Message
from grader.notation import limits
from grader.notation.sets import phrases
from grader.notation.sets.conditions import ConditionReader
from grader.notation.sets.postfixes import Place
from grader.notation.sets.variables import unquantified
from grader.theory.sets import syntax as s
from grader.theory.sets.shapes import is_word

_HEAD = Place()


class SetReader(ConditionReader):
    def braced(self) -> s.Expression:
        start, outer, outer_heads = self.skip(), dict(self.names.scope), self.head_names
        self.expect("{")
        try:
            heads, goals = [self.language(_HEAD)], []
            if is_word(heads[0]) and heads[0].free and self.take(phrases.IN):
                goals.append(s.Relation("in", heads[0], self.language(_HEAD)))
            elif self.sees(","):
                heads += self.attempt(self._more_heads) or []
            self.head_names |= {variable.name for variable in s.variables_of(heads)}
            condition = s.all_of((*goals, self.condition() if self._bar() else s.TRUE))
        finally:
            self.head_names = outer_heads
        self.expect("}")
        self.names.scope = outer
        return self.shallow(s.union(self.builder(head, condition, start) for head in heads))

    def _bar(self) -> bool:
        signs = self.take(phrases.BAR) or self.take(",")
        return bool(signs + (self.take(phrases.SUCH_THAT) or self.take(phrases.WHERE)))

    def _more_heads(self) -> list[s.Expression]:
        heads = []
        while self.take(","):
            heads.append(self.language(_HEAD))
        if not (
            self.sees("}")
            or self.sees(phrases.SUCH_THAT)
            or (self.sees(phrases.BAR) and self.condition_follows(self.at + 1))
        ):
            raise self.wants(sign="}")
        return heads

    def check_hidden(self, hidden: list[str], condition: s.Condition) -> None:
        """Notes a doubt if a variable that only the condition has is not plainly meant as "for some"."""
        if name := unquantified(hidden, condition) or min(self.named_parts.intersection(hidden), default=None):
            self.doubt(Message.of("ambiguous.set-hidden", name=name), self.names.first_seen[name])

    def builder(self, head: s.Expression, condition: s.Condition, start: int) -> s.Expression:
        """Returns `{head | condition}`. An outer builder keeps its variables, unless one is this one's whole head."""
        own = [head] if isinstance(head, s.WordVar) and condition != s.TRUE else []
        reused = [v.name for v in head.variables if v.name in self.names.scope and v.name in condition.free]
        if reused and not own:
            raise self.error(Message.of("bad-set.name-in-use", name=reused[0]), start)
        bound = tuple(v for v in s.variables_of((head, condition)) if v in own or v.name not in self.names.scope)
        self.limit(len(bound), limits.MAX_SET_VARIABLES, "set-variables")
        if hidden := [variable.name for variable in bound if variable.name not in head.free]:
            self.check_hidden(hidden, condition)
            self.note(Message.of("assumed.set-some", names=hidden), self.names.first_seen[hidden[0]])
        for variable in head.variables:
            if variable.name in self.names.scope:
                self.declare(variable, start)
        return s.Builder(bound, head, condition) if bound or condition != s.TRUE else head
