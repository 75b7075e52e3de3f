"""Turns the bytes of a text file into text."""

import codecs
import re
import warnings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NAME_IT = 'Name the right one, as in encoding="cp1250" (Central Europe) or "cp1251" (Cyrillic).'


def decode(content: bytes, encoding: str | None) -> str:
    """Trust a byte-order mark, then strict UTF-8, and only then Windows' Western code page."""
    encoding = encoding or _declared(content)
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"There is no encoding {encoding!r}. {_NAME_IT}") from None
    except UnicodeDecodeError as error:
        mended = content.decode(encoding or "utf-8", errors="replace")
        if encoding or len(re.findall(r"[^\0-\x7f]", mended)) > 2 * mended.count("\ufffd"):
            line = mended.count("\n", 0, mended.find("\ufffd")) + 1
            raise ValueError(
                f"Line {line} is not {error.encoding}. Retype it, or if the file has another "
                f"encoding: {_NAME_IT}"
            ) from None
        text = _code_page(content)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.find("\0")) + 1
        raise ValueError(
            f"Line {line} holds a zero byte, so it is damaged or not a table of text. "
            "Save it again as CSV, xlsx, xls or ods."
        )
    if re.match(r"\s*(<[!?a-zA-Z]{2}|%PDF|\{\s*[\"\\])", text):
        raise ValueError("It is not a table of text. Save it as CSV, xlsx, xls or ods.")
    return re.sub(r"\r\r*\n", "\n", text).replace("\r", "\n")


def _declared(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if abs(even - odd) > len(content[:400]) / 4:  # UTF-16 with no mark: every other byte is zero
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes) -> str:
    """Numbers read the same in every code page, so only names can come out wrongly."""
    text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        return text
    if garbled := re.search(r"\w{0,20}(\ufffd|[À-ÿ]{4})\w{0,20}", text):
        line = text.count("\n", 0, garbled.start()) + 1
        raise ValueError(
            f"It is not UTF-8, and in the Western code page line {line} has {garbled[0]!r}. "
            + _NAME_IT
        )
    other = content.decode("cp1250", errors="replace")
    if other != text:
        at = next(i for i, (a, b) in enumerate(zip(text, other, strict=True)) if a != b)
        word = " ".join(text[max(0, at - 8) : at + 8].split())
        warnings.warn(
            f"The file is not UTF-8, and was read in the Western code page: {word!r}. If that is "
            f'right, encoding="cp1252" ends this warning. If not: {_NAME_IT}',
            stacklevel=5,
        )
    return text
