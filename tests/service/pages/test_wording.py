from datetime import UTC, datetime

from grader.service.pages.wording import Locale, percent, read_by, t, when


def test_a_time_is_shown_in_the_courses_zone_and_the_readers_language():
    moment = datetime(2020, 1, 15, 2, 59, tzinfo=UTC)
    with read_by(Locale("es", "America/Santiago")):
        assert when(moment).striptags() == "14 ene 2020, 23:59 UTC−3"
    with read_by(Locale("en", "America/New_York")):
        assert when(moment).striptags() == "Jan 14, 2020, 9:59 PM UTC−5"
        assert 'datetime="2020-01-14T21:59:00-05:00"' in when(moment)


def test_only_full_marks_are_shown_as_a_hundred_percent():
    with read_by(Locale("en", "UTC")):
        assert [percent(x) for x in (0, 0.875, 0.99999, sum([0.1] * 10), None)] == ["0%", "87.5%", "99.9%", "100%", "—"]


def test_one_of_a_thing_has_its_own_text():
    with read_by(Locale("en", "UTC")):
        assert [t("courses-page.students", count=n) for n in (1, 1000)] == ["1 student", "1,000 students"]
