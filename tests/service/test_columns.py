import pytest

from grader.service.columns import Json


@pytest.mark.parametrize(
    ("text", "stored"),
    [("ε 😀 \0", "ε 😀 \0"), ("a\ud800b\udc00", "a\ufffdb\ufffd"), ("\\ud800\udc00", "\\ud800\ufffd")],
    ids=["whole", "halves", "backslashes"],
)
def test_stored_json_loses_only_half_a_surrogate_pair(text, stored):
    column = Json().process_bind_param({"text": text}, None)
    assert column.isascii() == (text == stored)
    assert Json().process_result_value(column, None) == {"text": stored}
