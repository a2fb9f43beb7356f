import pytest

from grader.grading.placeholders.templates import template
from grader.notation.errors import NotationError

SCOPE = {"k": 3, "u": "abb", "t": "id + id", "many": ["a", "bb"], "c": "even", "c.es": "par"}


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("a^{{k}} a^{{{ k + 1 }}} {a,b} { {a} }", "a^3 a^{4} {a,b} { {a} }"),
        ("{{7 // k}} {{7 % k}} {{2 ** k}} {{-k}} {{max(k, 5)}} {{bin(k + 2)}}", "2 1 8 -3 5 101"),
        ("{{u * 2}} {{reverse(u)}} {{u[0]}}{{u[1:]}} {{len(u)}} {{count(u, 'b')}}", "abbabb bba abb 3 2"),
        ("{{len(t)}}: {{t[1]}}: {{reverse(t[:2])}}", "3: +: + id"),
        ("{{many}} {{many[1]}} {{len(many)}} {{'#' * k}}", "a, bb bb 2 ###"),
        ("{{c.es if 1 < k <= 3 and 'ab' in u and not c == 'odd' else 'no'}}", "par"),
        ("{{for i in 1..k}}({{for j in 1..i}}{{j}}{{end}}){{end}}{{for i in 1..0}}x{{end}}", "(1)(12)(123)"),
        ("top\n  {{for k in 0..k - 2}}\nq{{k}}\n{{end}}\r\n{{k}}\n", "top\nq0\nq1\n3\n"),
    ],
)
def test_values_are_filled_in(text, filled):
    assert template(text).text(SCOPE) == filled


@pytest.mark.parametrize(
    ("text", "key"),
    [
        *[(f"{{{{{text}}}}}", "expression") for text in ("", "k +", "k / 2", "1.5", "open(u)", "u.upper()", "[k]")],
        *[(f"{{{{{text}}}}}", "expression") for text in ("c.es.x", "lambda: 1", "k # note", "k" + " + k" * 60)],
        *[(f"{{{{{text}}}}}", "no-value") for text in ("k % 0", "u + 1", "u[9]", "u * 1000", "9 ** 9", "len(k)")],
        *[(f"{{{{{text}}}}}", "no-value") for text in ("2 ** -1", "'%9999999d' % k", "u * 99 * 99", "u.__class__")],
        ("{{for i in 1..u}}{{end}}", "no-value"),
        *[(text, "loop") for text in ("{{end}}", "{{for i in 1..2}}", "{{for i in u}}{{end}}")],
        ("{{for i in 1..2}}" * 5 + "{{end}}" * 5, "loop"),
        ("{{for i in 1..1000}}{{for j in 1..1000}}{{end}}{{end}}", "too-long"),
    ],
)
def test_what_has_no_small_value_is_refused(text, key):
    with pytest.raises(NotationError) as refused:
        template(text).text(SCOPE)
    assert refused.value.message.key == f"problem-template.{key}"
