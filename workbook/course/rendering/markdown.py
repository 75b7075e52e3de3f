"""Markdown as JupyterLab reads it: the formulas are taken out first, and put back last."""

import re
import secrets
from collections.abc import Callable, Sequence
from functools import cache
from html import escape
from typing import Any
from urllib.parse import unquote

import nh3
from markdown_it import MarkdownIt
from markdown_it.token import Token

from .mathematics import MAX_FORMULA, mathml

Picture = Callable[[str, str], str]  # the HTML for an address and its description
MAX_ADDRESS = 200

_RUN = rf"(?:\\.|(?!\n[ \t]*\n)[^\\$]){{1,{MAX_FORMULA}}}+"  # a blank line ends a formula
_ANY = rf"(?:(?!\n[ \t]*\n).){{1,{MAX_FORMULA}}}?"
_FORMULA = (
    rf"\$\$(?P<block>{_ANY})\$\$|\$(?P<inline>{_RUN})\$"
    rf"|\\\\\[(?P<bracket>{_ANY})\\\\\]|\\\\\((?P<paren>{_ANY})\\\\\)"
    rf"|(?P<whole>\\begin\{{(?P<name>[a-zA-Z]+\*?)\}}{_ANY}\\end\{{(?P=name)\}})"
)
_CODE = (
    r"^[ \t]*+(?P<fence>`{3,}+(?=[^`\n]*$)|~{3,}+).*?(?:^[ \t]*+(?P=fence)|\Z)"
    rf"|(?<!`)(?P<ticks>`++){_ANY}(?<!`)(?P=ticks)(?!`)"
)
_IMAGE = r"""<img\b[^<>]{0,300}?\bsrc=["'](?P<src>[^"'<>]{1,300})["'][^<>]{0,300}>"""
_PIECES = re.compile(rf"{_FORMULA}|\\\\?\$|{_CODE}|{_IMAGE}", re.DOTALL | re.MULTILINE)
_WITHOUT_MARKDOWN = re.compile(r"&lt;(br) ?/?&gt;|&lt;(su[bp])&gt;([^<>&]*)&lt;/\2&gt;")
_SPANS = {"colspan", "rowspan", "align"}
_CLEANER = nh3.Cleaner(
    tags={
        *("p", "br", "hr", "div", "blockquote", "pre", "code", "ul", "ol", "li", "dl", "dt", "dd"),
        *("h4", "h5", "h6", "em", "strong", "b", "i", "u", "s", "sub", "sup", "kbd"),
        *("table", "caption", "thead", "tbody", "tfoot", "tr", "th", "td"),
    },
    attributes={"*": set(), "td": _SPANS, "th": _SPANS, "ol": {"start"}},
    attribute_filter=lambda _tag, _name, value: (
        value if re.fullmatch(r"\d{1,3}|left|right|center", value) else None
    ),
)


class _Held:
    """Finished pieces of HTML. Each waits behind a word that Markdown leaves alone."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self._key, self._pieces = f"w{secrets.token_hex(8)}", list[tuple[str, str]]()
        self._word = re.compile(rf"{self._key}(\d+)w")

    def hold(self, typed: str, html: str) -> str:
        self._pieces.append((typed, html))
        return f"{self._key}{len(self._pieces) - 1}w"

    def take_out(self, found: re.Match[str]) -> str:
        if found["src"]:
            known = found["src"].startswith("attachment:") or ":" not in found["src"]
            html = self.picture(found["src"], "") if known else ""
            return self.hold(found[0], html if "<img" in html else escape(found[0]))
        if found[0].startswith("\\") and found[0].endswith("$"):
            return self.hold(found[0], "$")
        display = found["block"] or found["bracket"] or found["whole"]
        if not (latex := display or found["inline"] or found["paren"]):
            return found[0]
        unset = f'<code class="unset">{escape(found[0])}</code>'
        return self.hold(found[0], mathml(latex, bool(display)) or unset)

    def as_typed(self, text: str) -> str:
        return self._word.sub(lambda word: self._pieces[int(word[1])][0], text)

    def put_back(self, html: str) -> str:
        """Only into text: the cleaner has left no attribute that could hold such a word."""
        html = self._word.sub(lambda word: self._pieces[int(word[1])][1], html)
        return re.sub(r"</math></span>([.,;:?!)]+)", r"</math>\1</span>", html)  # on one line


def markdown_html(text: str, picture: Picture, *, html: bool = False, breaks: bool = False) -> str:
    """Tags are shown as text, except with `html`, which is for the instructor's own sheet.

    <br>, <sub> and <sup> always work, since Markdown has nothing in their place.
    """
    held = _Held(picture)
    # A line such as `[Answer]: yes` defines a link, and would vanish though nothing uses it.
    parser = _parser(html, breaks, references="][" in text)
    page = parser.render(_PIECES.sub(held.take_out, text), {"held": held})
    return held.put_back(_cleaned(page))


def output_html(html: str) -> str:
    """An HTML output, such as a data frame, with nothing but its structure and its formulas."""
    held = _Held(lambda _address, _description: "")

    def formula(found: re.Match[str]) -> str:
        latex = found[1].replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
        return held.hold("", mathml(latex, False) or found[0])

    return held.put_back(re.sub(r"\$([^$<>]{1,500})\$", formula, _cleaned(html)))


def _cleaned(html: str) -> str:
    """The page's own headings stay above any of its content's."""
    html = re.sub(r"(?i)(</?h)([1-6])\b", lambda h: f"{h[1]}{min(int(h[2]) + 3, 6)}", html)
    html = html.encode(errors="replace").decode()  # the cleaner raises on half of a character
    html = _CLEANER.clean(re.sub(r' style="text-align:(\w+)"', r' align="\1"', html))
    return html.replace("<table>", '<div class="wide"><table>').replace(
        "</table>", "</table></div>"
    )


@cache
def _parser(html: bool, breaks: bool, references: bool) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": html, "breaks": breaks})
    parser.enable(["table", "strikethrough"])
    parser.disable([] if references else ["reference"])
    rules = {"text": _text, "image": _image, "link_open": _link_open, "link_close": _link_close}
    rules |= dict.fromkeys(("code_inline", "code_block", "fence"), _code)
    for name, rule in rules.items():
        parser.add_render_rule(name, rule)
    return parser


def _text(_renderer: Any, tokens: Sequence[Token], n: int, _options: Any, _env: Any) -> str:
    return _WITHOUT_MARKDOWN.sub(
        lambda tag: "<br>" if tag[1] else f"<{tag[2]}>{tag[3]}</{tag[2]}>",
        escape(tokens[n].content, quote=False),
    )


def _code(_renderer: Any, tokens: Sequence[Token], n: int, _options: Any, env: Any) -> str:
    code = escape(env["held"].as_typed(tokens[n].content))
    return f"<pre>{code}</pre>" if tokens[n].block else f"<code>{code}</code>"


def _image(_renderer: Any, tokens: Sequence[Token], n: int, _options: Any, env: Any) -> str:
    held: _Held = env["held"]
    address = held.as_typed(unquote(str(tokens[n].attrs["src"])[:1000]))
    return held.hold("", held.picture(address, held.as_typed(tokens[n].content)))


def _link_open(_renderer: Any, tokens: Sequence[Token], n: int, _options: Any, env: Any) -> str:
    is_bare = tokens[n].markup == "autolink"
    env["link"] = "" if is_bare else env["held"].as_typed(str(tokens[n].attrs["href"])[:1000])
    return ""


def _link_close(_renderer: Any, _tokens: Sequence[Token], _n: int, _options: Any, env: Any) -> str:
    """Nothing on the page can be clicked. An address on the web is spelt out."""
    address = env.pop("link", "")
    more = "…" if len(address) > MAX_ADDRESS else ""
    return f" ({escape(address[:MAX_ADDRESS])}{more})" if address.startswith("http") else ""
