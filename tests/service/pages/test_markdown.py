import re
from html.parser import HTMLParser

import pytest

from grader.service.pages import markdown


class Parsed(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = set(), {}, ""
        self.feed(str(markdown(source)))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(attributes)

    def handle_data(self, data):
        self.text += data.strip()


def test_mathematics_is_set_and_its_stars_are_no_emphasis():
    page = Parsed(r"**All** of $a^*b^* \cup \{\varepsilon\}$")
    assert {"strong", "math", "msup"} <= page.tags and "em" not in page.tags
    assert page.text == "Allofa∗b∗∪{ε}"


@pytest.mark.parametrize(
    "source",
    [
        "a*b*",
        "L = a*b*c* and (ab)*(ba)*",
        "(a*)* = a** = (a|b)*a(a|b)*",
        "Σ* is Σ*, and {0,1}*1{0,1}*",
        "By (*) and (*), S =>* w and S ⇒*w*",
        'The signs "*" and "*"',
        "*Note: a* and b* commute",
        "a *(b|c)* d",
    ],
)
def test_kleene_stars_are_shown(source):
    page = Parsed(source)
    assert (page.tags, page.text) == ({"p"}, source)


@pytest.mark.parametrize(
    ("source", "html"),
    [
        ("A *square* is (*not*) a*b*.", "A <em>square</em> is (<em>not</em>) a*b*."),
        (
            "**Claim: a*b* is regular.** So is **a*b***",
            "<strong>Claim: a*b* is regular.</strong> So is <strong>a*b*</strong>",
        ),
        ("***all*** of **it *now***", "<strong><em>all</em></strong> of <strong>it <em>now</em></strong>"),
        (r"*only `a*` or \* here*, _too_", "<em>only <code>a*</code> or * here</em>, <em>too</em>"),
    ],
)
def test_emphasis_stands_around_whole_words(source, html):
    assert markdown(source) == f"<p>{html}</p>\n"


def test_a_line_may_break_after_a_relation_in_a_long_formula_and_nowhere_in_a_short_or_displayed_one():
    def pieces(source):
        return [re.sub(r"<.*?>|\s", "", each) for each in re.findall("<math.*?</math>", markdown(source))]

    chain = r"(uwa)^R = a(uw)^R = a \left( x = y \right) w^R"
    assert pieces(f"${chain}$") == ["(uwa)R=", "a(uw)R=", "a(x=y)wR"]
    assert len(pieces(f"$${chain}$$")) == len(pieces("$i = j$")) == 1


def test_the_bars_of_a_length_take_no_space_and_that_of_a_set_does():
    assert (Parsed("$|w|$").attributes["lspace"], Parsed(r"$w \mid w$").attributes.get("lspace")) == ("0", None)


def test_the_comma_after_a_formula_stays_with_it():
    kept = re.findall('<span class="unbroken">(.*?)</span>', markdown("On $u$ and $w$, so it halts."))
    assert [re.sub("<.*?>", "", each) for each in kept] == ["w,"]


@pytest.mark.parametrize("source", ["<img src=x onerror=f()>", r"$\text{<img src=x onerror=f()>}$"])
def test_markup_stays_text(source):
    page = Parsed(source)
    assert "img" not in page.tags and page.text.replace("\xa0", " ") == "<img src=x onerror=f()>"


@pytest.mark.parametrize(
    "source",
    ["[a](javascript:f())", r"$\href{javascript:f()}{a}$", r"$\style{color:red}{a}$", "![a](data:text/html,<b>)"],
)
def test_nothing_can_run_or_restyle(source):
    assert Parsed(source).attributes.keys() <= {"display"}


def test_a_picture_from_another_host_becomes_a_link():
    page = Parsed("![The DFA](https://example.org/dfa.png)")
    assert (page.tags, page.text) == ({"p", "a"}, "The DFA")


@pytest.mark.parametrize("formula", ["a^b^c", r"\newcommand{\x}{\x\x}\x", "{" * 2000 + "}" * 2000], ids=range(3))
def test_a_formula_that_cannot_be_set_is_shown_as_typed(formula):
    page = Parsed(f"${formula}$")
    assert "math" not in page.tags and page.text == formula


def test_a_text_that_would_take_too_much_memory_to_set_is_shown_as_typed():
    short_rows = "|a" * 200 + "\n" + "|-" * 200 + "\n" + "<\n" * 200
    copied_link = "[a]: /" + "x" * 10_000 + "\n\n" + "[a]" * 1000
    for text in ("$<$ " * 13_000, short_rows, copied_link):
        assert markdown(text) == f"<pre>{text.replace('<', '&lt;')}</pre>"
    assert "<img" in markdown("![a](data:image/png;base64," + "A" * 500_000 + ")")
