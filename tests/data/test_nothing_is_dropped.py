"""Made-up files in the shapes of real exports. A row or a name is kept, or the reader says so."""

import ast
import re
import warnings

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def lines_of(table):
    """The table as CSV, with | between its lines."""
    return table.to_csv(index=False, float_format="%g", lineterminator="|")[:-1]


def in_form(text, form):
    """The text, with | between its lines, as CSV, as Excel pads it, or as the rows of a sheet."""
    if form == "csv":
        return text.replace("|", "\n") + "\n"
    rows = [line.split(",") for line in text.split("|")]
    if form == "xlsx":
        return [[float(c) if re.fullmatch(r"[\d.]*\d", c) else c or None for c in r] for r in rows]
    width = max(map(len, rows))
    return "".join(";".join(row + [""] * (width - len(row))) + "\r\n" for row in rows)


def suggested(message, keywords):
    """Take the keywords from the message, as its reader would."""
    assert keywords in str(message)
    call = ast.parse(f"f({keywords})", mode="eval").body
    return {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}


every_form = pytest.mark.parametrize("form", ["csv", "padded", "xlsx"])


@every_form
@pytest.mark.parametrize(
    "table",
    [
        "site,species,count,by|North,vole,12,AM|South,vole,7,AM|West,vole,,BI|Centre,vole,,BI",
        "site,species,count,by|West,vole,,BI|Centre,vole,,BI|North,vole,12,AM|South,vole,7,AM",
        "site,count|East,|North,12|South,7|West,",
        "flask,hours,OD|control,0,0.05|control,2,0.06|#1,0,0.05|#1,2,0.21|#2,0,0.05|#2,2,0.24",
        "flask,OD|#1,0.05|#2,0.21|#3,",
        "% cover,year,plot|12,2001,1|15,2002,1|19,2003,1",
        "# of eggs,year|12,2001|15,2002",
        "site,Na|North,3|South,4",
        "name,mail|Al,a@example.org|Bo,|Cy,c@example.org|Di,",
        "count|3|4|5",
    ],
)
@pytest.mark.parametrize(
    "frame", ["{}", "Made up||{}||Notes|Counted by nobody.", "# made up|{}|Source: nobody|# end"]
)
def test_a_table_comes_back_whole(read, table, frame, form):
    assert lines_of(read(in_form(frame.format(table), form))) == table


@pytest.mark.parametrize(
    ("content", "table"),
    [
        ("\thabitat|p_01\tfen|p_02\tfen|p_03\tbog", "column 1,habitat|p_01,fen|p_02,fen|p_03,bog"),
        ('"count"|"north"\t25|"south"\t101', "column 1,count|north,25|south,101"),
        ('"n"|"a" 25|"b" 10', "column 1,n|a,25|b,10"),
        ('"a" "b"|"3" 1 2|"7" 3 4', "column 1,a,b|3,1,2|7,3,4"),
        ('"soil" "use"|"p1" "peat" "hay"|"p2" "clay" NA', "column 1,soil,use|p1,peat,hay|p2,clay,"),
        ('"","x"|"1","fen"|"2","bog"', "column 1,x|1,fen|2,bog"),
        (
            '"sick" "well"|"2001-03-01" 1 0|"2001-03-02" 6 0',
            "column 1,sick,well|2001-03-01,1,0|2001-03-02,6,0",
        ),
        (
            "# year  voles  owls|2001\t30e3\t40|2002\t47e3\t61",
            "year,voles,owls|2001,30000,40|2002,47000,61",
        ),
        ("# t,n|1 2|3 4", "t,n|1,2|3,4"),
        ("% made up|% t n|1 2|3 4", "t,n|1,2|3,4"),
        ("# Made up|1\t2|3\t4", "0,1|1,2|3,4"),
        ("Site,North||% cover,year|12,2001|15,2002", "% cover,year|12,2001|15,2002"),
        (
            "date,site,hours,density|,,-,-|2026-04-13,North,0,0.05|2026-04-14,North,24,0.12",
            "date,site,hours,density|2026-04-13,North,0,0.05|2026-04-14,North,24,0.12",
        ),
        (
            "site   kind   n|North  vole  12|South  vole   7|East   vole   9|West   vole",
            "site,kind,n|North,vole,12|South,vole,7|East,vole,9|West,vole,",
        ),
        ("site n|North 12|South 7||Counted by nobody", "site,n|North,12|South,7"),
        ("Operator,AM|t,a,b|0,1,2|1,3,4||Operator,AM", "t,a,b|0,1,2|1,3,4"),
        ("Growth, made up|site,n|North,1|South,2|Made up, by nobody", "site,n|North,1|South,2"),
        ("n\ta\tb\tc|1,5\tx\ty\tz|2,5\tx\ty\tz", "n,a,b,c|1.5,x,y,z|2.5,x,y,z"),
    ],
)
def test_what_is_read_with_no_help(read, content, table):
    assert lines_of(read(in_form(content, "csv"))) == table


BLOCKS = "600,,,|,,,|,Time,A1,A2|,0:00:00,1,2|,0:30:00,3,4|,1:00:00,5,6|,,,|"
BLOCKS += BLOCKS.replace("A", "B")
STACKED = "Label: OD|Cycle Nr.,1,2,3|Time [s],0,900,1800|A1,1,2,3|A2,4,5,6||Green|"
STACKED += "Cycle Nr.,1,2,3|Time [s],0,900,1800|A1,7,8,9|A2,7,8,9"
SIDEWAYS = "WELL RESULTS||Plate,0||TEMPERATURE(Celsius),30.0||,Cycle,1,2,3|,Plate,0,0,0|"
SIDEWAYS += "Well,Time(s),0,1800.5,3600|A1,,1,2,3|A2,,4,5,6|A3,,7,8,9|PARAMETERS||Serial number,101"


@every_form
@pytest.mark.parametrize(
    ("content", "keywords", "table"),
    [
        (BLOCKS, "last=6", "Time,A1,A2|0,1,2|0.5,3,4|1,5,6"),
        (BLOCKS, "header=10", "Time,B1,B2|0,1,2|0.5,3,4|1,5,6"),
        (STACKED, "last=5", "0,1,2,3|Cycle Nr.,1,2,3|Time [s],0,900,1800|A1,1,2,3|A2,4,5,6"),
        (SIDEWAYS, "header=9, last=12", "Well,Time(s),0,1800.5,3600|A1,,1,2,3|A2,,4,5,6|A3,,7,8,9"),
        ("t,a|0,1|1,2||600|t,b|0,3|1,4", "last=3", "t,a|0,1|1,2"),
        ("name,mail|Al,a|Bo,b||name,mail|Cy,c", "last=3", "name,mail|Al,a|Bo,b"),
        (
            "time,wt,wt,mut|,1,2,1|,90,70,50|0,5,6,5|1,9,8,7|2,2,2,1",
            "header=[1, 2, 3]",
            "time,wt 1 90,wt 2 70,mut 1 50|0,5,6,5|1,9,8,7|2,2,2,1",
        ),
        ("t,a,a|,1,2|1,3,4|2,5,6", "header=1", "t,a,a (2)|,1,2|1,3,4|2,5,6"),
        (
            "prey,,predator,|X,Y,X,Y|1,2,3,4|5,6,7,8|9,1,,",
            "header=[1, 2]",
            "prey X,prey Y,predator X,predator Y|1,2,3,4|5,6,7,8|9,1,,",
        ),
        ("t,a,b|h,mg,mg|0,1,2|1,3,4", "header=[1, 2]", "t h,a mg,b mg|0,1,2|1,3,4"),
        ("t,a,b|0,ND,ND|1,3,4|2,5,6", "missing=['ND']", "t,a,b|0,,|1,3,4|2,5,6"),
        ("s,k,n|A,x,ND|B,x,1|C,y,2", "missing=['ND']", "s,k,n|A,x,|B,x,1|C,y,2"),
        ("t,a|0,1|1,2|Total,3", "last=3", "t,a|0,1|1,2"),
        ("flask,n|#a,1|#b,2", "comments=False", "flask,n|#a,1|#b,2"),
    ],
)
def test_the_keywords_in_an_error_give_the_clean_table(read, content, keywords, table, form):
    content = in_form(content, form)
    with pytest.raises(ValueError) as error:
        read(content)
    assert lines_of(read(content, **suggested(error.value, keywords))) == table


@every_form
@pytest.mark.parametrize(
    ("content", "line", "keywords", "table"),
    [
        ("t,a,b|0,1,2|1,3,4||mean,2,3", 5, "last=3", "t,a,b|0,1,2|1,3,4"),
        ("s,k,n|A,x,1|B,x,2||C,y,", 5, "last=5", "s,k,n|A,x,1|B,x,2|C,y,"),
        ("t,n,note|0,1,|1,2,|,,spilled", 4, "last=4", "t,n,note|0,1,|1,2,|,,spilled"),
        ("s,k,n|,,1|,,2|A,x,", 4, "last=4", "s,k,n|,,1|,,2|A,x,"),
        ("s,n|A1,1|A2,2|Total,3", 4, "last=3", "s,n|A1,1|A2,2"),
        ("2026-04-13||name|Al|Bo", 3, "header=3", "name|Al|Bo"),
        ("s,n|A1,1|A2,2||A3,", 5, "last=5", "s,n|A1,1|A2,2|A3,"),
        ("s,n|A1,1|A2,2|blank,", 4, "last=4", "s,n|A1,1|A2,2|blank,"),
        ("s,n|A1,1|A2,2||blank,|A3,3", 5, "last=6", "s,n|A1,1|A2,2|blank,|A3,3"),
        ("s,n|pH,1|%N,2|#a,3", 3, "comments=False", "s,n|pH,1|%N,2|#a,3"),
        ("s,k|pH,x|%N,y|K,z", 3, "comments=False", "s,k|pH,x|%N,y|K,z"),
        ("t,n|0,1|#1,2|2,3", 3, "comments=True", "t,n|0,1|2,3"),
        ("a,b|1,2||t,x,y|0,1,2|1,3,4", 2, "header=4", "t,x,y|0,1,2|1,3,4"),
        ("mass|mg|1|2", 1, "header=[1, 2]", "mass mg|1|2"),
        (",wt,mut|t,od,n|0,1,2|1,3,4", 1, "header=[1, 2]", "t,wt od,mut n|0,1,2|1,3,4"),
        ("a,b,|x,y,z|u,v,w", 1, "header=1", "a,b,column 3|x,y,z|u,v,w"),
        (
            "t,a,b|,1,2|,9,7|0,5,6|1,9,8|2,1,1",
            2,
            "header=[1, 2, 3]",
            "t,a 1 9,b 2 7|0,5,6|1,9,8|2,1,1",
        ),
    ],
)
def test_the_keywords_in_a_warning_give_the_clean_table(read, content, line, keywords, table, form):
    content = in_form(content, form)
    with pytest.warns(UserWarning, match=rf"[Ll]ines? {line}\b") as caught:
        read(content)
    assert [warning.filename for warning in caught] == [read.__code__.co_filename]
    assert lines_of(read(content, **suggested(caught[0].message, keywords))) == table


@pytest.mark.parametrize(
    ("content", "table"),
    [
        ("count|north\t25|south\t7", "column 1,count|north,25|south,7"),
        ("# t n|1\t2|3\t4", "t,n|1,2|3,4"),
        ("site,missing|North,2|South,3", "site,missing|North,2|South,3"),
    ],
)
def test_a_line_that_may_be_a_title_or_a_header_is_pointed_out(read, content, table):
    content = in_form(content, "csv")
    with pytest.warns(UserWarning, match="may or may not be the header") as caught:
        read(content)
    assert lines_of(read(content, **suggested(caught[0].message, "header=1"))) == table


def test_rows_that_ditto_marks_swallow_are_pointed_out(read):
    content = 's,n,by\na,0,AM\nb,1,"\nc,2,"\nd,3,BI\n'
    with pytest.warns(UserWarning, match="quote on line 3 takes 2 lines .* delete the quotes"):
        read(content)
    assert lines_of(read(content.replace('"', ""))) == "s,n,by|a,0,AM|b,1,|c,2,|d,3,BI"


def test_comments_can_be_insisted_on(read):
    assert lines_of(read("% s,n\na,1\n#2,2\nc,3\n", comments=True)) == "s,n|a,1|c,3"


@pytest.mark.parametrize("digits", [1, 6, 12, 17])
def test_numbers_are_rounded_as_python_rounds_them(read, digits):
    cells = [f"{x:.{digits}f}" for x in np.random.default_rng(digits).uniform(-9, 9, 2000)]
    expected = pd.Series(map(float, cells), name="x")
    pd.testing.assert_series_equal(read("\n".join(["x", *cells]))["x"], expected, check_exact=True)


@pytest.mark.parametrize("label", ["Old mill pond", "(control)", "Carex sp."])
def test_a_last_row_with_a_long_label_and_no_count_is_not_taken_for_a_note(read, label):
    content = f"site,n\nA,1\nB,2\n{label},\n"
    with pytest.warns(UserWarning, match="To read on, say last=4"):
        read(content)
    assert read(content, last=4)["site"].tolist() == ["A", "B", label]


def test_an_empty_line_in_a_single_column_may_be_a_gap(read):
    with pytest.warns(UserWarning, match="Line 4 is empty.*NA.*last=5"):
        read("n\n3\n4\n\n6\n")
    with warnings.catch_warnings(action="error"):
        assert read("n\n3\n4\nNA\n6\n")["n"].isna().tolist() == [False, False, True, False]
        assert read("n\n3\n4\n\n6\n", last=5)["n"].tolist() == [3, 4, 6]
        assert read("n\n\n3\n\n4\n\n6\n")["n"].tolist() == [3, 4, 6]


def test_a_short_table_that_passes_for_one_column_is_warned_of(read):
    content = "Made up\n\n;well;side\nrow0;plot_02;East\n\nSource: nobody\n"
    with pytest.warns(UserWarning) as doubts:
        read(content)
    assert "delimiter=';'" in str(doubts[-1].message)
    assert read(content, delimiter=";").to_numpy().tolist() == [["row0", "plot_02", "East"]]
    with warnings.catch_warnings(action="error"):
        assert read("code\nx;y\nz\n", delimiter="~")["code"].tolist() == ["x;y", "z"]


@pytest.mark.parametrize(
    ("content", "mark"),
    [("t,x|0,1.5|1,-999.0|2,-9.99e2|3,-999", -999), ("t;x|0;1,5|1;-9,9|2;-9,90|3;-9,9", -9.9)],
)
def test_a_number_that_marks_a_gap_may_be_written_in_any_way(read, content, mark):
    assert lines_of(read(in_form(content, "csv"), missing=[mark])) == "t,x|0,1.5|1,|2,|3,"


@every_form
@pytest.mark.parametrize("names", ["site,2019,2020", ",0,5"])
def test_numbers_that_may_head_a_wide_table_are_pointed_out(read, names, form):
    content = in_form(f"{names}|North,1,2|South,3,4", form)
    with pytest.warns(UserWarning, match=r"Line 1.*may or may not be the header") as said:
        read(content)
    table = read(content, **suggested(said[0].message, "header=1"))
    assert lines_of(table).endswith(f"{names}|North,1,2|South,3,4")
    assert len(read(content, **suggested(said[0].message, "header=False"))) == 3


@pytest.mark.parametrize(
    "text", ["t n\n1 2 # odd\n2 3\n3 4\n", "time prey\n1 2 3 4 5\n2 3 4 5 6\n"]
)
def test_too_few_names_between_spaces_do_not_pass_for_a_title(read, text):
    with pytest.warns(UserWarning, match=r"Line 1.*may or may not be the header"):
        read(text)
    with pytest.raises(ValueError, match=r"On line 2 there are . cell.*Give each column a name"):
        read(text, header=1)
