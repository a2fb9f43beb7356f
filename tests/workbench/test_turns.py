"""The server's turns in a game, through the API and from the command line."""

import json

from typer.testing import CliRunner

from grader.bank import bundled
from grader.cli.main import app
from tests.service.classroom import ok

SLUG, MOVES = "pump-two-blocks", ["side: attack", "word: a^p b^p"]


def play(slug, *arguments):
    return CliRunner().invoke(app, ["play", str(bundled.files()[slug]), *arguments])


def test_the_api_and_the_command_give_the_same_split_and_spend_no_attempt(classroom):
    classroom.publish(bundled.problem(SLUG).source_mapping(), SLUG)
    path = f"{classroom.path}/problems/{SLUG}"
    reply = ok(classroom.student.post(f"{path}/turns", json={"moves": "\n".join(MOVES)}))
    assert [turn["asks"] for turn in reply["turns"]] == ["side", "word", "i"]
    assert [part["text"] for part in reply["turns"][-1]["parts"]] == ["a", "aa", "aab⁵"]
    assert json.loads(play(SLUG, *MOVES, "--json").stdout) == reply
    assert ok(classroom.student.get(f"{classroom.path}/submissions"))["items"] == []


def test_a_problem_that_is_no_game_has_no_turns(classroom):
    classroom.publish(bundled.problem("which-are-squares").source_mapping(), "p")
    refused = classroom.student.post(f"{classroom.path}/problems/p/turns", json={})
    assert (refused.status_code, "not a game" in refused.text) == (404, True)
    assert play("equal-counts").exit_code == 2


def test_the_command_prompts_for_the_next_move_and_fails_on_a_foul():
    assert play(SLUG).stdout.endswith("side: attack | defend\n")
    assert play(SLUG, *MOVES).stdout.endswith("  x = a, y = aa, z = aab⁵\ni: …\n")
    foul = play(SLUG, "side: attack", "word: a^(p-3)", "--lang", "es")
    assert (foul.exit_code, "es aa, que tiene menos de 5 símbolos" in foul.stdout) == (1, True)
