from tests.accounts.ways_in import browser_of, join_code, new_address, register
from tests.service.classroom import Classroom, ok


def test_the_preview_changes_nothing_and_the_import_does_what_it_showed(classroom):
    def send(preview, **form):
        path = f"{classroom.path}/roster"
        return ok(classroom.teacher.post(path, files={"file": text.encode()}, data=form, params={"preview": preview}))

    def roster():
        members = ok(classroom.teacher.get(f"{classroom.path}/members"))["items"]
        return {member["user"]["email"]: (member["user"]["name"], member["role"]) for member in members}

    site, new, known = classroom.site, new_address(), classroom.site.person(name="Kim")
    eve = browser_of(site, register(site, join_code(Classroom(site)), new_address()))
    text = (
        f"email,name,role\n{new},Ana,TA\n{known.email},Renamed,\n{classroom.teacher.email},Me,student\n"
        f"{eve.email},Eve,\n{new.upper()},Again,\nnobody,No,\n"
    )
    before, preview = roster(), send(preview=True)
    assert " ".join(row["outcome"] for row in preview["rows"]) == "created added member unconfirmed repeated refused"
    assert roster() == before

    assert send(preview=False) == preview
    assert roster() == before | {new: ("Ana", "assistant"), known.email: ("Kim", "student")}
    again = send(preview=False, vouch=eve.email)
    assert [row["outcome"] for row in again["rows"][:4]] == ["member", "member", "member", "added"]
    invited = ok(classroom.teacher.post(f"{classroom.path}/password-links"))["items"]
    assert [each["user"]["email"] for each in invited] == [new]
