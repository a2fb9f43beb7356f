"""Which student and which problem each path of an archive is given."""

import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.service.settings import Settings
from grader.uploads.reading import Target, read_archive
from tests.uploads.zips import zipped

SLUGS = ["ends-in-a", "ends-in-a-or-b", "mod-3", "twice"]
ONE, TWO, THREE, FOUR = SLUGS
WHEN = "2027-04-09-18-30-05"


def read(paths, slugs=SLUGS):
    files = read_archive(zipped(dict.fromkeys(paths, "a")), Settings(), Target(slugs, is_assignment=True))
    found = {file.entry.path: (file.origin.student, file.match.problem) for file in files}
    return [found[path] for path in paths]


def problems(names, slugs=SLUGS):
    return [problem for _, problem in read([*(f"ines/{name}" for name in names), "bo/x.txt"], slugs)][:-1]


NAMES = {
    ONE: "Ends_In_A.jff|EndsInA.jff|v2/1.txt|ex1 (1).jff|ex1(2).jff|Copia de ej1.jff|Ejercicio Nº 1.jff"
    "|1_ends-in-a.jff",
    TWO: "hw3 ends-in-a-or-b.txt|hw1-ex2.jff|Kim_group3_q2.jff|ex2/dfa.jff|P2.jff.txt|q2_20271234.jff"
    "|ej2 - copia (3).jff",
    THREE: "ex03.jff|mod3.txt|Problem 3 2027-04-01.jff|InesEx3.jff|ex3_v2.jff|ex3-variant-2.jff|solution_q3.jff",
    None: "Tarea 2.jff|1-2.jff|ex5.jff|ex0.jff|mod-3 and twice.txt|answer.jff|q03b.jff|2a.jff|ex2(b).jff|ex2.1.jff"
    "|ej2_ii.jff|ex2 part 1.jff|Lee_group2.jff|equipo3.jff|dfa2.jff|automata-1.jff|automata (2).jff|ex1_twice.jff"
    "|not_twice.jff|twice_b.jff|ex1_ex2.jff|ex1/2.jff|mod-3-2.jff|Untitled 2.jff|ex2/b.jff"
    "|Part B Q1.jff|partB/q1.jff|Parte 2/ej1.jff|SectionB_q2.jff|bonus q1.jff|ej2 opcional.jff|solution2.jff",
}


@pytest.mark.parametrize("slug", NAMES)
def test_a_name_is_matched_only_where_it_leaves_no_doubt(slug):
    names = NAMES[slug].split("|")
    assert {name: problems([name])[0] for name in names} == dict.fromkeys(names, slug)


def test_the_number_that_canvas_adds_is_never_a_problems():
    names = {"dfa-2": None, "ex-2": None, "3-1": None, "hw1-2": None, "ex3-1": THREE, "mod-3": THREE, "mod-3-1": THREE}
    names |= {"twice-2": FOUR, "ex2 (1)-3": TWO, "q2b-1": None}
    assert {name: read([f"sotoines_410_7702_{name}.jff"])[0][1] for name in names} == names
    assert read(["sotoines_410_7702_ex1-1.jff", "sotoines_410_7703_ex1-2.jff"]) == [("sotoines", None)] * 2


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("q1.jff q2a.jff q2b.jff q3.jff", [ONE, None, None, None]),
        ("q1.jff q2_dfa.jff q2_nfa.jff q3.jff", [ONE, None, None, None]),
        ("ex3.jff ex4.jff ex5.jff twice.jff", [None, None, None, FOUR]),
        ("ex1.jff ex1(1).jff ex1_notes.pdf ex2.jff", [ONE, ONE, ONE, TWO]),
    ],
)
def test_a_position_counts_only_if_the_students_other_files_are_numbered_as_the_problems(names, expected):
    assert problems(names.split()) == expected


def test_the_numbering_of_most_students_puts_everyones_in_doubt():
    assert read(["a/q2a.jff", "b/q2b.jff", "c/q3.jff"])[2] == ("c", None)
    assert read(["a/q2a.jff", "b/q2.jff", "c/q3.jff"])[2] == ("c", THREE)


def test_slugs_with_numbers_of_their_own_are_not_confused_with_positions():
    assert problems(["ej1.jff", "ej2.jff", "ej3.jff", "p3.jff", "p2a.jff"], ["p2", "p3"]) == [
        None,
        None,
        "p3",
        "p3",
        None,
    ]
    assert problems(["Q2A.jff", "q02b.jff", "q2.jff"], ["q1", "q2a", "q2b"]) == ["q2a", "q2b", None]
    assert problems(["answer.jff", "ex1.jff"], ["twice"]) == ["twice", "twice"]
    assert problems(["ex2.jff"], ["twice"]) == [None]


@pytest.mark.parametrize(
    "layout",
    [
        f"Quiz_2_{{}}_attempt_{WHEN}_{{}}.jff",
        f"gradebook/Práctica 3_{{}}_intento_{WHEN}_{{}}.jff",
        "4410-9023 - {} - Apr 9, 2027 630 PM/{}.jff",
        "4410-9023 - {} - Apr 9, 2027 630 PM - {}.jff",
        "{}_LATE_410_7702_{}-1.jff",
        "hw/{}_{}.jff",
        "hw/{1}-{0}.jff",
        "hw/{}_hw3_{} (1).jff",
        "hw/{1}/{0}.jff",
        "hw/{1}/{0}/dfa.jff",
        "hw/{}/{}/dfa.jff",
        "hw/{}/tarea_1_20271234_{}.jff",
    ],
)
def test_each_layout_gives_the_student_and_the_problem(layout):
    paths = [layout.format("isoto", "ex2"), layout.format("isoto", "twice"), layout.format("bo_lee", "ej1")]
    assert read(paths) == [("isoto", TWO), ("isoto", FOUR), ("bo_lee", ONE)]


def test_a_folder_is_a_student_unless_it_is_a_section():
    assert read(["ines/ex1.jff", "ines/q2b.jff"]) == [("ines", ONE), ("ines", None)]
    assert read(["Section A/ines/ex1.jff", "Section B/bo/ex1.jff"]) == [("ines", ONE), ("bo", ONE)]
    assert read(["p01/ex2.jff", "p02/ex1.jff"]) == [("p01", TWO), ("p02", ONE)]
    assert read(["Al Twice/twice.jff", "bo/twice.jff"]) == [("Al Twice", None), ("bo", FOUR)]


def test_a_word_for_the_work_is_not_taken_for_the_student():
    paths = ["Tarea_ej1_Ines.jff", "Tarea_ej2_Bo.jff", "DFA_p1_kim.jff", "lee_p1_DFA.jff", "Final exam q1 Al.jff"]
    assert read(paths) == [("Ines", ONE), ("Bo", TWO), ("kim", ONE), ("lee", ONE), ("Al", ONE)]


def test_blackboards_record_of_an_attempt_is_graded_only_for_what_was_typed():
    record = "Name: X (x)\r\n\r\nSubmission Field:\r\n{}\r\n\r\nComments:\r\nNone.\r\n"
    files = {
        f"HW_bo_attempt_{WHEN}.txt": record.format("There is no student submission text data for this assignment."),
        f"HW_ines_attempt_{WHEN}.txt": record.format("<p>S -&gt; a</p>"),
    }
    found = read_archive(zipped(files), Settings(), Target(["p"], is_assignment=False))
    assert [(file.match.reason, file.entry.content) for file in found] == [
        ("receipt", b""),
        ("only-problem", b"S -> a"),
    ]


def test_the_files_of_an_archive_are_not_held_at_their_full_size():
    data = zipped({f"student{number}.txt": "a" * 500_000 for number in range(20)})
    read(["first.txt"])  # loads what is loaded once
    tracemalloc.start()
    files = read_archive(data, Settings(), Target(["p"], is_assignment=False))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 4_000_000
    assert [file.entry.content for file in files] == [b"a" * 500_000] * 20


PIECES = ["/", "_", "-", " ", ".", "ex", "1", "22", "a", "twice", ".zip", "(1)", "#", "²", "٣", "_attempt_", WHEN]


@given(st.sets(st.lists(st.sampled_from(PIECES), max_size=8).map(lambda p: f"x{''.join(p)}x"), min_size=1, max_size=4))
def test_any_paths_give_students_and_known_problems(paths):
    files = read_archive(zipped(dict.fromkeys([*paths, "y"], "a")), Settings(), Target(SLUGS, is_assignment=True))
    assert all(file.origin.student and file.match.problem in (None, *SLUGS) for file in files)
