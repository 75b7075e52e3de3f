"""A made-up class is marked in Chromium, by keyboard, and its marks arrive in each export."""

import shutil
import time

import pytest

from tests.course.made_up_class import WRITTEN, build, deliver_again
from tests.course.marking.serving import marking
from tests.course.returning.platforms import PLATFORMS, delivered, imported, table, write
from tests.course.samples import rows_of, scores, workbook, write_rows
from tests.end_to_end.lab_page import expect

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build(tmp_path_factory.mktemp("class"))


@pytest.fixture
def home(built, tmp_path):
    return shutil.copytree(built, tmp_path / "home")


@pytest.fixture
def context(browser):
    """No page may raise, open a dialog or ask anything of another address."""
    context, faults = browser.new_context(viewport={"width": 1400, "height": 900}), []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("dialog", faults.append)
    context.on("request", lambda request: "far.png" in request.url and faults.append(request.url))
    yield context
    assert not any(page.evaluate("window.hacked") for page in context.pages)
    context.close()
    assert faults == []


def opened(context, server):
    page = context.new_page()
    page.goto(server.link)
    expect(page.locator("#answer")).to_be_visible()
    return page


def at(page, who):
    expect(page.locator("#who")).to_contain_text(who)
    expect(page.locator("#work")).not_to_be_empty()


def press(page, *keys):
    for key in keys:
        named = key in ("Enter", "Tab", "Escape") or key.startswith(("Shift+", "Arrow"))
        page.keyboard.press(key) if named else page.keyboard.type(key)


def saved(page):
    expect(page.locator("#saved")).to_have_text("All saved")


def marks(home):
    rows = rows_of(home / "hw/marks.csv")
    return {row["id"]: row["mark"] for row in rows if row["item"] == WRITTEN and row["mark"]}


def test_a_class_is_marked_by_keyboard_and_returned(home, context):
    with marking(home / "hw") as server:
        page = opened(context, server)
        expect(page.locator("#left")).to_contain_text("5 in this question")
        expect(page.locator("#question .rubric")).to_contain_text("Half a point")
        expect(page.locator("#answer mfrac")).to_be_visible()
        expect(page.locator("#answer td").first).to_have_text("0.1")
        page.wait_for_load_state("networkidle")
        assert page.evaluate("[...document.images].map(i => i.naturalWidth)") == [200] * 3
        press(page, "7", "Enter")
        expect(page.locator("#error")).to_have_text("Give a number from 0 to 1.")
        press(page, "0,5", "Tab", "Say why $x_0$ cancels; -0.5.")
        expect(page.locator("#preview msub")).to_be_visible()
        press(page, "Enter")

        at(page, "=Bo <b>Invented</b>")
        expect(page.locator("#answer")).to_contain_text("<script>window.hacked = 1</script>")
        press(page, "Shift+L")
        at(page, "0072")
        press(page, "1", "Enter")  # the minus sign is there already
        expect(page.locator("#error")).to_contain_text("Give the reason")
        press(page, "A day late.", "Enter")
        at(page, "0072")
        press(page, "Shift+O")
        expect(page.locator(".verdicts")).to_contain_text("doubling_time: right")
        press(page, "1.5", "Tab", "Copied from the board.", "Enter")
        at(page, "0072")
        press(page, "a", "Enter")  # the comment, and the mark that went with it

        at(page, "0073")
        press(page, "Shift+Z")
        at(page, "0075")
        expect(page.locator("#work")).to_contain_text("Because each cell divides alike.")
        press(page, "1", "Enter")
        expect(page.locator("#left")).to_have_text("Every answer is marked.")
        saved(page)
        totals = {"0071": 7.5, "0072": 2, "0073": 7, "0074": 7, "0075": 8}
        deadline = time.monotonic() + 30
        while scores(home) != totals | {"0076": 0}:  # while the server still runs
            assert time.monotonic() < deadline, scores(home)
            time.sleep(0.1)
    for platform in PLATFORMS:
        deliver_again(home, platform)
        theirs = ["--gradebook", write(home / "theirs.csv", table(platform)), "--column", "Week 2"]
        assert workbook("export", home / "hw", "--to", platform, *theirs) == 0
        assert imported(platform, home / "hw") == totals
        feedback = delivered(platform, home / "hw")
        for comment in ("Say why", "A day late.", "Copied from the board."):
            assert comment in feedback["0072"] and comment not in feedback["0075"]


def test_a_feedback_page_fits_a_phone_and_needs_no_policy_to_be_safe(home, context):
    page = context.new_page()
    page.set_viewport_size({"width": 390, "height": 800})
    for student in ("0071", "0072"):
        path = home / f"hw/feedback/{student}.html"
        unguarded = path.read_text(encoding="utf-8").replace("Content-Security-Policy", "none")
        path.write_text(unguarded, encoding="utf-8")
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert not page.evaluate("window.hacked || document.querySelector('script, a, svg')")
        expect(page.locator("h2")).to_have_count(3)


def test_hidden_names_are_nowhere_on_the_screen(home, context):
    with marking(home / "hw") as server:
        page = opened(context, server)
        press(page, "Shift+H")
        page.reload()
        for _ in range(6):
            at(page, "Student ")
            shown = page.inner_text("body") + "".join(page.locator("option").all_inner_texts())
            assert not any(word in shown for word in ("007", "Madeup", "Invented", "Fictive"))
            press(page, "ArrowDown")


def test_a_reload_and_a_killed_server_lose_nothing(home, context):
    with marking(home / "hw") as server:
        page = opened(context, server)
        press(page, "1", "Tab", "Half a thought")
        page.reload()
        expect(page.locator("#comment")).to_have_value("Half a thought")
        at(page, "0071")
        press(page, "Enter")
        at(page, "0072")
        saved(page)
        server.kill()
        press(page, "0.25", "Enter")
        expect(page.locator("#alerts")).to_contain_text("Not saved")
        expect(page.locator("#saved")).to_have_text("Not saved: 1")
        page.close()
    assert marks(home) == {"0071": "1"}
    with marking(home / "hw") as again:
        assert again.port == server.port and again.token != server.token
        saved(opened(context, again))
        assert marks(home) == {"0071": "1", "0072": "0.25"}


def test_a_second_tab_and_a_spreadsheet_show_their_conflicts(home, context):
    with marking(home / "hw") as server:
        one, other = opened(context, server), opened(context, server)
        copy = rows_of(home / "hw/marks.csv")
        press(other, "0.5")
        press(one, "1", "Enter")
        saved(one)
        press(other, "Enter")
        expect(other.locator("#alerts")).to_contain_text("You entered 0.5")
        assert marks(home) == {"0071": "1"}
        other.get_by_role("button", name="Use mine").click()
        saved(other)
        assert marks(home) == {"0071": "0.5"}

        copy[0]["mark"], copy[2]["mark"] = "0", "0.75"
        write_rows(home / "hw/marks.csv", copy)
        expect(one.locator("#alerts")).to_contain_text("saved with 0, over 0.5")
        one.get_by_role("button", name="Put it back").click()
        expect(one.locator("#alerts")).not_to_contain_text("Conflict")
        saved(one)
        assert marks(home) == {"0071": "0.5", "0073": "0.75"}
