from tests.service.classroom import RIGHT, ok
from tests.uploads.zips import zipped
from tests.web.access import COURSE, PAGES, Call

_FORM = {"files": {"file": ("hw.zip", zipped({"ana.txt": RIGHT}))}, "data": {"assignment": "hw"}}
_UPLOAD = f"{COURSE}/uploads/{{upload_id}}"

ROUTES = {
    f"POST {COURSE}/uploads": Call("assistant", request=_FORM),
    f"GET {COURSE}/uploads": "assistant",
    f"GET {_UPLOAD}": "assistant",
    f"GET {_UPLOAD}/files": "assistant",
    f"GET {_UPLOAD}/files.csv": "assistant",
    f"GET {_UPLOAD}/names": "assistant",
    f"PATCH {_UPLOAD}/names": Call("assistant", {"names": {"ana.txt": None}}),
    f"PATCH {_UPLOAD}/files/{{file_id}}": "assistant",
    f"POST {_UPLOAD}/regrade": "assistant",
    f"GET {PAGES}/uploads": "assistant",
    f"GET {PAGES}/uploads/{{upload_id}}": "assistant",
    f"DELETE {_UPLOAD}": "teacher",
}


def prepare(scene):
    scene.names["upload_id"] = ok(scene.teacher.post(f"{scene.path}/uploads", **_FORM), 202)["id"]
    files = ok(scene.teacher.get(f"{scene.path}/uploads/{scene.names['upload_id']}/files"))["items"]
    scene.names["file_id"] = files[0]["id"]
