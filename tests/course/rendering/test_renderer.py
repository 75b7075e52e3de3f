"""Markdown, formulas and outputs come out as in JupyterLab, and never as markup of their own."""

import base64
import random
import re
from html import unescape
from html.parser import HTMLParser

import pandas as pd
import pytest
from nbformat import NotebookNode, v4

from tests.course.made_up_class import HOSTILE, picture
from tools.notebooks import ROOT
from workbook.course.rendering.renderer import Renderer, comment_html
from workbook.course.sheets.files import read_notebook

PNG = base64.b64encode(picture()).decode()
TEXT_TAGS = "p br hr div span blockquote pre code ul ol li dl dt dd h4 h5 h6 em strong b i u s sub"
TAGS = {*f"{TEXT_TAGS} sup kbd table caption thead tbody tfoot tr th td img".split()}


class Audit(HTMLParser):
    """Fails on anything that could run, load, restyle the page or leave its own box."""

    def __init__(self, html):
        super().__init__()
        self.open, self.text = [], ""
        self.feed(html)
        assert self.open == []

    def handle_starttag(self, tag, attributes):
        assert tag in TAGS or (re.fullmatch(r"m[a-z]+", tag) and "math" in [*self.open, tag])
        for name, value in attributes:
            assert not re.match(r"on|href|style|id$|name$", name)
            assert name != "src" or value.startswith("data:image/")
            assert name != "class" or value in {
                "math",
                "display",
                "unset",
                "wide",
                "cut",
                "code",
                "output",
            }
        self.open += [tag] * (tag not in ("br", "hr", "img"))

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data


def text(source, **options):
    return Renderer({}, **options).text(source)


def outputs(*bundles):
    shown = [v4.new_output("display_data", bundle) for bundle in bundles]
    return Renderer({}).cell(v4.new_code_cell("", outputs=shown))


@pytest.mark.parametrize(
    ("source", "formulas", "words"),
    [
        ("$a*b$ and $c*d$", 2, "a*b and c*d"),
        ("$ x_1 $, $x_2$", 2, "x1, x2"),
        (r"\\(a\\) \\[b\\]", 2, "a b"),
        ("so $$a\n- b\n= c$$ here", 1, "so a−b=c here"),
        (r"\begin{equation} a \label{one} \end{equation}", 1, "a"),
        (r"$$\begin{aligned} a &= b \\[2pt] c &= d \end{aligned}$$", 1, "a=bc=d"),
        (r"\begin{align} a &= b \end{align}", 1, "a=b"),
        (r"$\mathbb{R} \mathbf{v} \boldsymbol\lambda \mathcal{L}$", 1, "ℝ𝐯𝝀ℒ"),
        (r"$\text{a<b} x < y$", 1, "a<bx<y"),
        ("| $|x|$ |\n|-|\n| 1 |", 1, "|x| 1"),
        (r"\$5 and \\$6", 0, "$5 and $6"),
        ("$5\n\nand $6", 0, "$5 and $6"),
        ("`a$b` and `c$d`", 0, "a$b and c$d"),
        ("```\n$a$\n\n$b$\n```\n$c$", 1, "$a$ $b$ c"),
        ("    $a$", 0, "$a$"),
        (r"$\frac{a}$ $x^$", 0, r"$\frac{a}$ $x^$"),
        (r"$\def\a{\a\a}\a$", 0, r"$\def\a{\a\a}\a$"),
        ("$" + "{" * 1500 + "x$", 0, "$" + "{" * 1500 + "x$"),
        (r"$a \not= b \not\in C \not\equiv d$ $\not\perp$", 1, r"a≠b∉C≢d $\not\perp$"),
        (r"$50% of$ $\eqref{a}$", 2, "50%of (a)"),
        ("[Answer]: yes", 0, "[Answer]: yes"),
        ("x<y and y>z, CO<sub>2</sub>", 0, "x<y and y>z, CO2"),
        ("[a paper](https://example.org/a)", 0, "a paper (https://example.org/a)"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_formulas_are_found_where_jupyter_finds_them(source, formulas, words):
    html = text(source)
    assert (html.count("<math"), " ".join(Audit(html).text.split())) == (formulas, words)


def test_a_long_formula_is_in_pieces_that_can_wrap_and_loses_nothing():
    html = text("$$" + " + ".join(f"(-a_{n})" for n in range(9)) + "$$")
    assert html.count("<math") == 9
    assert Audit(html).text.strip() == "+".join(f"(−a{n})" for n in range(9))


def test_an_arrays_lines_are_kept():
    html = text(r"$\begin{array}{c|c} a & b \\ \hline c & d \end{array}$")
    assert re.findall(r'data-lines="(.*?)"', html) == ["below after", "below", "after"]


def test_every_formula_of_the_course_is_set():
    for path in [*ROOT.glob("solutions/*.ipynb"), *ROOT.glob("chapters/*.ipynb")]:
        texts = (cell.source for cell in read_notebook(path).cells if cell.cell_type == "markdown")
        html = "".join(map(text, texts))
        assert "<math" in html and not re.search(r'class="unset"|<mi>(\\|&amp;)', html), path


def test_a_students_tags_stay_text_and_an_instructors_are_cleaned():
    assert "<script>window.hacked = 1</script> <img src=x" in Audit(text(HOSTILE)).text
    html = text("<b onclick=x>bold</b><!-- aside --><script>x</script>", is_trusted=True)
    assert html.strip() == "<p><b>bold</b></p>"


def test_no_mixture_of_markup_becomes_a_script_a_request_or_an_open_tag():
    pieces = [
        *HOSTILE.split(),
        *"$`{}[]()!<>\"'\\|-#*_^& \0\n",
        *(
            "$$",
            "```",
            "&lt;",
            "<sub>",
            "</sub>",
            "<br>",
            "<!--",
            "-->",
            r"\left",
            r"\unicode{x3c}",
        ),
        *(rf"\{name}{{" for name in ("text", "style", "class", "color", "href", "begin{array}")),
        *("<table>", "</table>", "<td colspan=", "<svg>", "<math>", "<style>", "<h1>", "\n\n"),
        *('<img src="attachment:a" ', "![", "](attachment:a)", "\n|-|-|\n"),
    ]
    generator = random.Random(18)
    for _ in range(1500):
        source = "".join(generator.choices(pieces, k=generator.randint(2, 14)))
        for is_trusted in (False, True):
            Audit(Renderer({}, is_trusted=is_trusted).text(source, {"a": {"image/png": PNG}}))
        Audit(comment_html(source) + outputs({"text/html": source}, {"text/plain": source}))


def test_pictures_are_shown_however_they_were_put_in():
    bundle = {"image/png": PNG}
    source = (
        '![](attachment:a%20b.png) <img width=9 src="attachment:c"> '
        f"![](data:image/png;base64,{PNG}) ![](./photo.png) ![](lost.png)"
    )
    cell = v4.new_markdown_cell(
        source, attachments=dict.fromkeys(["a b.png", "c", "spare"], bundle)
    )
    html = Renderer({"photo.png": picture}).cell(cell)
    assert html.count(f'src="data:image/png;base64,{PNG}"') == 5
    assert "A picture is not in the notebook: lost.png" in html


def test_outputs_take_their_richest_safe_form():
    frame = pd.DataFrame({"$x_1$": [0.5], "<b>": [2]})
    html = outputs(
        {"text/html": frame._repr_html_(), "text/plain": "frame"},
        {"text/latex": r"$\displaystyle \frac{K}{2}$", "text/plain": "K/2"},
        {"text/html": "<div><script>draw()</script></div>", "text/plain": "Figure"},
        {"image/png": "not a picture", "text/plain": "\x1b[31mred\x1b[0m"},
    )
    assert "<td>0.5</td>" in html and "<msub>" in html and "<mfrac>" in html
    assert "<b>" in Audit(html).text and "frame" not in html and "<pre>red</pre>" in html
    assert html.count("only as text") == 2


def test_whatever_is_cut_is_said_to_be():
    assert "Cut short: 5 characters" in text("x" * 20_005)
    assert "Cut short: 1 outputs" in outputs(*[{"text/plain": "x"}] * 101)
    printed = [v4.new_output("stream", text=f"{n}\n") for n in range(1000)]
    html = Renderer({}).cell(v4.new_code_cell("", outputs=printed))
    assert "29\n…\n970" in html and "999" in html and "940 lines" in html
    big = {"a": {"image/png": base64.b64encode(picture() + bytes(4_000_000)).decode()}}
    html = Renderer({}).text("![](attachment:a) " * 4, big)
    assert (html.count("<img"), html.count("left out for lack of room")) == (2, 2)
    renderer = Renderer({})
    shown = [renderer.text("y" * 20_000) for _ in range(9)]
    assert sum(html.count("y") for html in shown) == 150_000 and "20,000 characters" in shown[-1]


@pytest.mark.parametrize(
    "odd", [None, 5, "x", [None, {}], {"a": 5}, [{"data": {"": [1], "text/html": 5}}]]
)
def test_a_garbled_cell_still_shows_its_text(odd):
    for kind in ("code", "markdown", "raw"):
        cell = NotebookNode(cell_type=kind, source="a < b \ud800", outputs=odd, attachments=odd)
        assert "a < b" in unescape(Renderer({}).cell(cell))
