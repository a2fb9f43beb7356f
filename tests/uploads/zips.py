"""Archives as different programs make them."""

import io
import zipfile


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def with_raw_name(name):
    """One file whose name is these bytes, and is not flagged as UTF-8."""
    return zipped({"X" * len(name): "a*"}).replace(b"X" * len(name), name)


def with_first_entry(data, offset, value):
    """With a field of the first entry of the central directory overwritten."""
    at = data.index(b"PK\x01\x02") + offset
    return data[:at] + value + data[at + len(value) :]


def encrypted(data):
    return with_first_entry(data, 8, b"\x01")
