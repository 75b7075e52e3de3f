"""Recognises a picture by its content, whatever it is called."""

import base64
import re
from collections.abc import Mapping

_SIGNATURES = {
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF....WEBP",
}
SVG = "image/svg+xml"


def bitmap_kind(content: bytes) -> str | None:
    return next((k for k, s in _SIGNATURES.items() if re.match(s, content, re.DOTALL)), None)


def picture_in(bundle: Mapping[str, object]) -> bytes | None:
    """The picture in an output or an attachment, which holds one thing in several forms."""
    for kind in (*_SIGNATURES, SVG):
        if isinstance(text := bundle.get(kind), str):
            try:
                content = text.encode() if "<svg" in text else base64.b64decode(text)
            except ValueError:
                continue
            if data_address(content[:2000]):
                return content
    return None


def data_address(content: bytes) -> str | None:
    """In an <img>, a browser runs none of an SVG's scripts and loads none of its links."""
    kind = bitmap_kind(content) or (SVG if b"<svg" in content[:2000] else None)
    return kind and f"data:{kind};base64,{base64.b64encode(content).decode()}"
