"""What is drawn is what is graded: the browser writes a drawing, the server reads it, and the two are compared."""

import json
from random import Random

import pytest

from grader.models.read import read
from grader.notation.conventions import resolve
from grader.notation.parsed import Context
from grader.notation.questions import is_question
from grader.workbench.drawing import drawing_of

WORDS = "q0 q1 q_0 q₀ Q0 0 12 a b h R S y even start accept none states and eps"
SIGNS = "ε λ ∅ {} σ Σ δ - -> → * ... // q0' 'q'"
NAMES = [
    *WORDS.split(),
    *SIGNS.split(),
    *(
        "{q0,q1}",
        "{q0}",
        "(p,q)",
        "[a]",
        "two words",
        'it\'s "so"',
        "<b>x</b>",
        "$x$",
        "\\",
        "a:b",
        "a/b",
        "a|b",
        "ñandú",
    ),
    *(
        "**q**",
        "`q`",
        "∆",
        "“q”",
        "q′",
        "ﬁ",
        "𝑞",
        "😀",
        "e\u0301",
        "6=",
        "x^2",
        "&amp;",
        "\\u{41}",
        "a\u00a0b",
        "no",
        "to",
    ),
]
ALPHABETS = [
    ("a", "b"),
    ("0", "1"),
    ("e", "p", "s"),
    ("id", "+", "(", ")"),
    (",", "'", "/", "|"),
    ("a", "ab", "ε", "*"),
]
SYMBOLS = "A Z Z0 X1 x 1 L R S N B # $ _ □ ε λ σ Σ , ' \" ^ / | - > ▷ ! { } ( ) q0 Expr eps [a,b] none"
OTHERS = [*SYMBOLS.split(), " "]

WRITE = """async (cases) => {
    const { write } = await import("/static/web/editor/machine/notation.js");
    return JSON.parse(cases).map(([drawing, model, setting]) => write(drawing, model, setting).text);
}"""
INSIST = WRITE.replace("setting).text", "setting, { insisting: true }).text")
RETYPE = """async (cases) => {
    const { EdgeFormat } = await import("/static/web/editor/machine/edge-format.js");
    return JSON.parse(cases).map(([drawing, model, setting]) => {
        const rules = new EdgeFormat(setting, model, drawing);
        const shown = (edge) => rules.fields.map((field) => field.show(edge));
        return drawing.edges.flatMap((edge) => rules.edgesOf(edge.source, edge.target, shown(edge)));
    });
}"""


def case(rng, model):
    alphabet, conventions = rng.choice(ALPHABETS), resolve(rng.choice(["default", "hopcroft", "navarro"]))
    names, others = rng.sample(NAMES, rng.randint(1, 4)), [*rng.sample(OTHERS, 3), alphabet[0]]
    tapes = rng.randint(1, 3)

    def word(symbols, least=0, most=3):
        return rng.choices(symbols, k=rng.randint(least, most))

    def rule():
        cells = [*others, conventions.blank]
        return {
            "nfa": {"read": word(alphabet)},
            "pda": {"read": word(alphabet, 0, 2), "pop": word([*others, "Z0"]), "push": word([*others, "Z0"])},
            "tm": {
                name: word(among, tapes, tapes) for name, among in [("read", cells), ("write", cells), ("move", "LRS")]
            },
            "mealy": {"read": word(alphabet, 1, 1), "output": word(others)},
        }.get(model, {"read": word(alphabet, 1, 1)})

    def marks():
        role = rng.choice(["accepting", "rejecting", None])
        found = {"accepting": role == "accepting"}
        return {"tm": found | {"rejecting": role == "rejecting"}, "moore": {"output": word(others)}, "mealy": {}}.get(
            model, found
        )

    edges = [
        {"source": rng.choice(names), "target": rng.choice(names), **rule()}
        for _ in range(rng.randint(model == "mealy", 5))
    ]
    if model in ("dfa", "mealy", "moore"):
        edges = list({(edge["source"], edge["read"][0]): edge for edge in edges}.values())
    settings = {
        "tm": {"tapes": tapes} if tapes > 1 else {},
        "pda": rng.choice([{}, {"stack": [*word(others, 0, 1), "W"]}]),
    }.get(model, {})
    states = [{"name": name, **marks()} for name in names]
    drawing = {"states": states, "start": rng.choice(names), "edges": edges, "settings": settings}
    return drawing, model, {"alphabet": alphabet, "conventions": conventions.to_mapping()}


def meaning(drawing):
    def unordered(parts):
        return {json.dumps({k: v for k, v in part.items() if k not in ("x", "y")}, sort_keys=True) for part in parts}

    return unordered(drawing["states"]), drawing["start"], unordered(drawing["edges"]), json.dumps(drawing["settings"])


@pytest.fixture
def cases():
    rng = Random(5)
    return [case(rng, model) for model in ("dfa", "nfa", "pda", "tm", "mealy", "moore") for _ in range(100)]


@pytest.fixture
def page(course, visit):
    course.publish()
    return visit(f"{course.path}/problems/p", course.student)


def test_the_text_of_a_drawing_reads_back_as_that_drawing(page, cases):
    for (drawing, model, setting), text in zip(cases, page.evaluate(WRITE, json.dumps(cases)), strict=True):
        context = Context(setting["alphabet"], resolve(None, setting["conventions"]))
        found = drawing_of(read(f"{text}\n// drawn at 1,-2", [model], context), context.conventions)
        assert meaning(found) == meaning(drawing), text


def test_a_drawing_that_is_insisted_on_means_the_same_and_leaves_no_question_about_its_text(page, cases):
    bare = {"states": [{"name": "p", "accepting": True}], "start": "p", "edges": [], "settings": {}}
    usual = {"alphabet": ("0", "1"), "conventions": resolve("default").to_mapping()}
    cases += [(bare, model, usual) for model in ("two-way", "fst", "two-stack", "queue", "enumerator")]
    texts = zip(page.evaluate(WRITE, json.dumps(cases)), page.evaluate(INSIST, json.dumps(cases)), strict=True)
    for (_, model, setting), pair in zip(cases, texts, strict=True):
        context = Context(setting["alphabet"], resolve(None, setting["conventions"]))
        plain, insisted = (read(text, [model], context) for text in pair)
        assert drawing_of(plain, context.conventions) == drawing_of(insisted, context.conventions), pair
        asked = {note.code for note in insisted.notes if is_question(note)}
        assert asked.isdisjoint({"no-rules", "ambiguous", "other-blank"}), pair


def test_what_a_field_shows_means_the_same_when_it_is_typed(page, cases):
    assert page.evaluate(RETYPE, json.dumps(cases)) == [drawing["edges"] for drawing, _, _ in cases]
