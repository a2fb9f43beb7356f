import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from grader.service.sheets import write


def cells(data, delimiter):
    return [
        cell
        for row in csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=delimiter)
        for cell in row
    ]


def test_numbers_follow_the_separator_and_plain_text_is_untouched():
    row = ['Díaz-Pérez, "Ana"', "a@b.org", 100, 0, 2 / 3, None]
    assert write([row], "comma") == '\ufeff"Díaz-Pérez, ""Ana""",a@b.org,100,0,0.6667,\r\n'.encode()
    assert write([row], "semicolon") == '\ufeff"Díaz-Pérez, ""Ana""";a@b.org;100;0;0,6667;\r\n'.encode()


@given(
    st.lists(st.text('=+-@＝ \t\r\n,;"a', max_size=6), min_size=2, max_size=3), st.sampled_from(["comma", "semicolon"])
)
def test_no_text_begins_a_formula_whichever_separator_the_spreadsheet_expects(row, separator):
    data = write([row], separator)
    assert [cell.replace("'", "") for cell in cells(data, "," if separator == "comma" else ";")] == row
    for delimiter in ",;\t":
        assert not any(cell.lstrip().startswith(tuple("=+-@＝")) for cell in cells(data, delimiter))
