"""Answers a request with a file to save."""

from urllib.parse import quote

from starlette.responses import Response

MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "dxf": "image/vnd.dxf",
}
_LONGEST_STEM = 80


def download(content: bytes, name: str) -> Response:
    """Answer with a file to save. `name` may hold a user's words, and is made safe."""
    stem, _, suffix = name.rpartition(".")
    safe_stem = "".join(
        character if character.isalnum() or character in " -_" else "_" for character in stem[:_LONGEST_STEM]
    )
    safe_name = f"{safe_stem}.{suffix}"
    ascii_name = "".join(character if character.isascii() else "_" for character in safe_name)
    disposition = f"attachment; filename=\"{ascii_name}\"; filename*=UTF-8''{quote(safe_name)}"
    media_type = MEDIA_TYPES.get(suffix, "application/octet-stream")
    return Response(content, headers={"Content-Disposition": disposition}, media_type=media_type)
