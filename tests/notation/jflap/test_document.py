import contextlib
import random
import re
import tracemalloc

import pytest

from grader.notation.errors import NotationError
from grader.notation.jflap.document import is_jflap
from tests.notation.jflap.files import arc, block, document, grammar, machine, read, refusal, regex, state, two_tapes

CLEAN = machine("fa", (0, 1, "ñ"), (1, 1, "b"))

SAVED = {
    "str with a mark": "\ufeff" + CLEAN,
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252 declared as utf-8": CLEAN.encode("cp1252"),
    "utf-8 declared as utf-16": CLEAN.replace("UTF-8", "UTF-16").encode(),
    "utf-8 declared as latin-1": CLEAN.replace("UTF-8", "ISO-8859-1").encode(),
    "latin-1, declared": CLEAN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "an unknown encoding": CLEAN.replace("UTF-8", "ANSI").encode("cp1252"),
    "blank lines first": "\n\n  " + CLEAN,
    "carriage returns as JFLAP leaves them": CLEAN.replace("\n", "&#13;\r\n", 4),
    "curly quotes": re.sub(r'"([^"]*)"', r"“\1”", CLEAN),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "a Markdown fence": f"```xml\n{CLEAN}```\n",
    "tags in capitals": re.sub(r"</?\w+", lambda tag: tag[0].upper(), CLEAN),
    "no wrapper": re.sub("</?automaton>", "", CLEAN),
    "padded ids": CLEAN.replace("<to>1<", "<to> 01 <"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(way):
    assert is_jflap(SAVED[way])
    assert read(SAVED[way]).value.transitions == (("q0", ("ñ",), "q1"), ("q1", ("b",), "q1"))
    assert read(SAVED[way]) == read(CLEAN)


@pytest.mark.parametrize("text", ["<structure> ::= <type> a | b", "<a> -> </>", "a*b", "", b"\x89PNG"])
def test_typed_answers_are_not_taken_for_xml(text):
    assert not is_jflap(text)


@pytest.mark.parametrize(
    ("source", "key"),
    [
        (CLEAN[:-20], "jflap-xml.cut-short"),
        (CLEAN + CLEAN, "jflap-xml.outside"),
        ("My answer:\n" + CLEAN, "jflap-xml.outside"),
        (CLEAN.replace("ñ", "&lambda;"), "jflap-xml.entities"),
        ("<?xml version='1.0'?><svg/>", "jflap-kind.other-xml"),
        ("<structure><automaton/></structure>", "jflap-kind.missing"),
        (document("lsystem"), "jflap-kind.no-words"),
        (document("petri"), "jflap-kind.unknown"),
        (document("fa"), "jflap-empty.machine"),
    ],
)
def test_a_broken_file_is_refused_by_its_cause(source, key):
    assert refusal(source).key == key


def test_broken_xml_is_placed_in_the_file_as_it_was_given():
    message = refusal("\n\n<?xml version='1.0'?>\n<structure><type>fa</typo></structure>")
    assert (message.key, message.params["tag"], message.line, message.column) == ("jflap-xml.malformed", "type", 4, 22)


def nested_blocks(levels, copies):
    bodies = (
        f"<b{level}>{''.join(block(n, f'b{level + 1}', initial=True) for n in range(copies))}</b{level}>"
        for level in range(levels)
    )
    return document("turingbb", block(0, "b0", initial=True), *bodies, f"<b{levels}/>")


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
BINDINGS = [(n, n + 1, f"a,b,c,d,e}}{v}", "~", "R") for n, v in enumerate("mnopqrstuvwx")]
USES = [(12 + n, 13 + n, "~", v, "R") for n, v in enumerate("mnopqrstuvwx")]

OVERSIZED = {
    "entities": (
        f'<!DOCTYPE structure [<!ENTITY e0 "a">{ENTITIES}]>{regex("a")}'.replace(">a<", ">&e9;<"),
        "jflap-xml",
    ),
    "deep elements": ("<structure>" + "<a>" * 10_000 + "</a>" * 10_000 + "</structure>", "too-large"),
    "deep brackets": (regex("(" * 10_000 + "a" + ")" * 10_000), "too-large"),
    "a tower of stars": (regex("a" + "*" * 10_000), "too-large"),
    "a chain of blocks": (nested_blocks(3000, 1), "too-large"),
    "blocks that double": (nested_blocks(60, 2), "too-large"),
    "a block in itself": (nested_blocks(2, 1).replace("<tag>b2", "<tag>b0"), "jflap-block"),
    "a range of everything": (machine("fa", (0, 1, "[!-\U0010fff0]")), "too-large"),
    "many bytes": (regex("a" * 1_000_001), "too-large"),
}


@pytest.mark.parametrize("kind", OVERSIZED)
def test_a_file_that_would_blow_up_is_refused_in_little_memory(kind):
    source, code = OVERSIZED[kind]
    tracemalloc.start()
    try:
        assert refusal(source).code == code
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_variables_that_multiply_the_states_are_refused():
    assert refusal(machine("turing", *BINDINGS, *USES, final=(24,))).code == "too-large"


def test_damaged_files_give_a_value_or_a_notation_error():
    inner = f"<in>{state(0, initial=True)}{arc(0, 0, '!a', '~', 'R')}</in>"
    samples = [
        machine("fa", (0, 1, "[a-c]"), (1, 0, "a,b")),
        machine("pda", (0, 1, "a", "Z", "AZ")),
        machine("mealy", (0, 1, "a", "xy")),
        machine("moore", (0, 1, "a", "x")),
        document("turing", block(0, "in", initial=True), state(1, final=True), arc(0, 1, "a,b}w", "w", "L"), inner),
        document("turing", state(0, initial=True), two_tapes(0, 0, *"~aRa~L"), tapes="<tapes>2</tapes>"),
        grammar(("S", "aSB"), ("aB", ""), ("a", "b")),
        regex("(a+!)*b"),
    ]
    texts = [
        "",
        " ",
        "0",
        "1",
        "9" * 5000,
        "nan",
        *"~![}(*+λ□,",
        "a,}w",
        ",}w",
        "![",
        "[a",
        "in",
        "turing",
        "pda",
        "id",
    ]
    rng, values = random.Random(1), 0
    for _ in range(1500):
        pieces = re.split(r"(<[^>]*>)", rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(pieces))
            pieces[at - (at % 2 if rng.random() < 0.9 else 0)] = rng.choice(texts) + rng.choice(["", *texts[:4]])
        with contextlib.suppress(NotationError):
            reading = read("".join(pieces), rng.choice([None, "ab", ["id", "a"]]))
            values += all(note.text("es") for note in reading.notes)
    assert 200 < values < 1300
