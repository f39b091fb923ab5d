"""Driving logs, as inspectors keep them."""

import io
import re
import tomllib
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pilecheck
from pilecheck.reading import piles, vocabulary
from pilecheck.reading.log import ONE_PILE
from piletools.units import ft


def load(table, extra=""):
    files = {"t.csv": table if isinstance(table, bytes) else table.replace("|", "\n").encode()}
    return pilecheck.loads(f'format = 1\n[log]\nfile = "t.csv"\n{extra}', files=files)


def column(case, key, *, restrike=False):
    return [r.values.get(key) for r in case.contents.log if ("restrike" in r.values) == restrike]


@pytest.mark.parametrize(
    "table",
    [
        "From (m),To (m),Blows|19,19.25,40|19.25,19.5,50",
        "Depth (m),,Blows|From,To,|19,19.25,40|19.25,19.5,50",
        "Depth (m),Number of blows|19-19.25,40|19.25 – 19.5,50",
        "depth_m,blows,increment_m|19.25,40,0.25|19.5,20,0.1",
        "Depth (m),Blows,Penetration (mm)|19.25,16,100|19.5,10,50",
        "Depth (m),Set (mm/10 blows)|19.25,62.5|19.5,50",
        "Depth (m),Set per ten blows (mm)|19.25,62.5|19.5,50",
        "Depth,Set per 10 blows|m,mm|19.25,62.5|19.5,50",
        "Depth (m),Set per 10 blows|19.25,62.5 mm/10 blows|19.5,50 mm",
        "Depth (m),Penetration for last 10 blows (cm)|19.25,6.25|19.5,5",
        "Depth (m),mm/blow|19.25,6.25|19.5,5",
        "Depth (m),Blows/min,Blows/m|19.25,50,160|19.5,50,200",
        "Depth (m),Blows/0.25 m,Total blows|19.25,40,940|19.5,50,990",
        "Depth (m),Cumulative blows|19,900|19.25,940|19.5,990",
        "Depth (m),Blows/m|19.25,160|19.5,20 for 100 mm",
        "Depth (m),Blows/m,Depth (m),Blows/m,Remarks|19.25,160,19.5,200,ok",
        "Depth (m),Blows/m|19.25,160|lunch|19.5,200",
    ],
)
def test_each_layout_gives_the_same_counts(table):
    case = load(table, f'cleared = ["{ONE_PILE}"]')  # two sets could be two piles'
    assert column(case, "depth") == pytest.approx([19.25, 19.5])
    assert column(case, "blows") == pytest.approx([160, 200])
    assert case.warnings == () and bool(case.contents.notes.questions) == ("lunch" in table)


@pytest.mark.parametrize(
    "heading",
    ["Hammer stroke", "Stroke height", "Ram stroke", "Avg. stroke", "Fall height", "Hammer drop"],
)
def test_a_stroke_is_read_under_any_usual_heading_and_holds_until_the_next(heading):
    case = load(f"Depth (ft),Blows/ft,{heading} (ft)|1,WOH,1.5|2,9,|3,9,same|4,9,2|5,9,-")
    assert column(case, "stroke") == pytest.approx([1.5 * ft] * 3 + [2 * ft] * 2)
    assert column(case, "blows")[0] == 0


@pytest.mark.parametrize(
    "table",
    [
        "Stroke: 1.5 ft|depth (ft),bpf|63,60|64,70",
        "Rig,7,Drop height (in),18|depth (ft),bpf|63,60|64,70",
        "depth (ft),bpf,notes|63,60,1.5 ft stroke|64,70,",
        "depth (ft),bpf|18 in drop height|63,60|64,70",
        "depth (ft),bpf|63,60|64,70|Note: stroke 1.5 ft throughout",
        "depth (ft),bpf,stroke (ft),notes|63,60,3,|64,70,,stroke reduced to 1.5 ft",
    ],
)
def test_a_stroke_may_be_written_in_words(table):
    case = load(table)
    assert column(case, "stroke")[-1] == pytest.approx(1.5 * ft)
    assert "a stroke of 0.457 m" in [one.meaning for one in case.contents.notes.interpretations]


def test_elevations_and_measurements_as_a_logger_exports_them():
    table = "elevation_ft,stroke_ft,bpf,EMX_kip_ft|-82.40,6.40,13,30|-83.40,5.00,15,31"
    case = load(table, '[soil]\nground_elevation = "-80.4 ft"')
    assert column(case, "depth") == pytest.approx([2 * ft, 3 * ft])
    assert column(case, "energy") == [None, None]
    assert (
        case.unread == ('t.csv, column D "EMX_kip_ft"',)
        and "EMX" in case.contents.notes.questions[0]
    )


@pytest.mark.parametrize(
    "rows",
    [
        "63,35,|63,120,restrike",
        "63,35,|Re-strike after a week|63.1,120,",
        "63,35,|BOR,120,",
        "63,35,EOD|63.1,120,",
        "63,35,|EOD|63.1,120,",
        "63,35,|63.1,120,after 24 hrs",
    ],
)
def test_a_restrike_is_kept_apart(rows):
    case = load(f"depth (ft),bpf,remarks|62,30,|{rows}")
    assert column(case, "blows") == pytest.approx([30 / ft, 35 / ft])
    assert column(case, "blows", restrike=True) == pytest.approx([120 / ft])


@pytest.mark.parametrize(
    ("when", "restrikes"),
    [("1 May,,4 May", 1), ("10:01,10:03,15:30", 1), ("12:55,12:58,1:02", 0), ("30,41,95", 0)],
)
def test_so_are_a_few_blows_after_a_pause(when, restrikes):
    case = load("depth (ft),bpf,time|62,30,{}|63,32,{}|64,90,{}".format(*when.split(",")))
    assert len(column(case, "blows", restrike=True)) == restrikes


@pytest.mark.parametrize(
    ("table", "last", "says"),
    [
        ("from (ft),to (ft),blows|63,64,25|64,64.02,2", 27 / 1.02, "pooled"),
        ("depth (ft),bpf|64,25|64.01,2/0.24 in", 27 / 1.02, "pooled"),
        ("depth (ft),bpf|62,20|63,25|63.75,21", 21, "the last step is short"),
        ("depth (ft),blows|62,20|63,25|63.75,21", 28, "all the blows since the row before"),
        ("depth (ft),set (in)|62,0.5", 24, "the set of one blow"),
        ("depth (ft),bpf,set (in/blow)|62,90,0.5", 24, "the weaker was taken"),
        ("depth (ft),bpf|62,90|63,", 90, "there is no count"),
        ("depth (ft),bpf,stroke (ft)|62,90,", 90, "it is empty"),
        ("depth (ft),bpf,notes|40,9,|41,50,restrike|50,12,", 12, "driving went on"),
        ("depth (ft),blows|" + "|".join(f"{n}-{n + 1},{n * n}" for n in range(7)), 36, "total"),
    ],
)
def test_what_had_to_be_assumed_is_said(table, last, says):
    case = load(table)
    assert column(case, "blows")[-1] * ft == pytest.approx(last)
    assert any(says in warning for warning in case.warnings)


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("depth (ft),blows/ft (cumulative)|62,200|63,245", "holds the headings"),
        ("depth (ft),blows/ft (restrike)|62,80", "holds the headings"),
        ("depth (ft),bpf,restrike blows/in|62,30,9", "rows of its own"),
        ("depth (ft),bpf|62,30|63,~8", "is not a blow count"),
        ("Where,depth (ft),bpf|north,62,30|south,63,35", "may be a different pile"),
        ("depth (ft),blows/ft (BOR)|62,80", "holds the headings"),
        ("Restrike|depth (ft),bpf|62,80", "a restrike with no driving"),
        ("depth (ft),bpf|Pile 1|62,80|Pile 2|63,90", 'begins the pile "2"'),
        ("depth (ft),bpf,stroke (ft)|62,30,3|63,90,0", "a stroke or energy of 0"),
        ("depth (m),blows,set (mm)|19,10,60|19.8,10,45", "counted over"),
        ("depth (ft),blows|50,10|55,20|60,40", "counted over"),
        ("depth (ft),total blows|62,200|63,190", "cannot fall"),
        ("depth (ft),bpf|62,30|63,50/3", "has no unit"),
        ('depth (ft),bpf,notes|64,70,"hard|65,4,', "quote that is not closed"),
    ],
)
def test_a_log_that_could_mislead_is_refused(table, says):
    with pytest.raises(pilecheck.CaseError, match=says):
        load(table)


ABREAST = ",P1,P1,P2,P3,P4\ndepth (ft),bpf,remarks,bpf,bpf,bpf\n62,30,,40,50,60\n63,31,,41,51,61\n"


@pytest.mark.parametrize(
    "row",
    [
        "64,32,paused, crane refuelled,42,52,62",
        "64,32,paused, crane refuelled,42,52,",  # the last pile has ended
        "64,32,paused, crane refuelled,42,52\n65,33,,43",  # and no row is padded
        "64,32,paused, crane refuelled,42,52,,rain",
        "64,32,,42,5,52,62",  # a decimal comma
        "64,32,,42,5,52,",
    ],
)
@pytest.mark.parametrize("mark", ",;")
def test_a_split_cell_never_gives_piles_their_neighbours_counts(row, mark):
    with pytest.raises(pilecheck.CaseError, match="row 5: it seems to have a cell too many"):
        load((ABREAST + row).replace(",", mark))


@pytest.mark.parametrize(
    "row", ['64,32,"paused, crane refuelled",42,52,62', "64,32,,42,52,62,rain, wind"]
)
@pytest.mark.parametrize("end", ["\n", ",\n"])
def test_words_in_quotes_or_at_the_end_of_a_row_move_no_count(row, end):
    table = ABREAST.replace("60\n", f"60{end}").replace("61\n", f"61{end}") + row
    counts = [pile.rows[-1].values["blows"] * ft for pile in record(table).piles]
    assert counts == pytest.approx([32, 42, 52, 62])


def record(table, extra=""):
    return load(table, extra).contents.record


def line_to_paste(table):
    return "".join(re.findall(r"(?ms)^cleared = .*^]", record(table).clearance)).replace(
        "\n  #", "\n"
    )


def pasted(table):
    """The log, with the list that its questions print, and every line of that acted on."""
    return load(table, line_to_paste(table))


def outcome(case):
    (pile,) = case.contents.record.piles
    return "damage" if pile.damage else "question" if case.contents.notes.questions else "nothing"


def workbook(sheets, edit=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for line in table.split("|"):
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    edit(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


PLAIN = "depth (ft),bpf|62,30|63,35"
REMARKED = 'depth (ft),bpf,remarks|62,30,|63,35,"{}"'


@pytest.mark.parametrize(
    ("first", "cleared", "remarks"),
    [
        ("damage", "damage", "pipe collapsed|splice failed|Pile head mushroomed.|pile fractured"),
        (
            "damage",
            "damage",
            "broken|Damage: yes|EOD, pile cracked at head|no restrike; weld split",
        ),
        ("nothing", "nothing", "Damage: none|no restrike required|crack-free|OK|EOD|restrike: no"),
        ("question", "nothing", "crane broke down|pile broke on rock|inspected for damage - OK"),
        (
            "question",
            "nothing",
            "pile broken?|paal gebroken|hit obstruction, no restrike|2 ft drop",
        ),
        ("question", "nothing", "half stroke|max stroke 3 ft|stroke 2-3 ft|stroke 1,500 mm|;"),
        ("question", "question", "weld split, pipe full of water|rain; stroke 2 ft|cracked, none"),
    ],
)
def test_what_a_remark_means_before_and_after_it_is_cleared(first, cleared, remarks):
    for remark in remarks.split("|"):
        case = load(REMARKED.format(remark))
        assert outcome(case) == first and len(column(case, "blows")) == 2, remark
        assert first != "question" or remark in case.contents.notes.questions[0]
        assert outcome(load(REMARKED.format(remark), f'cleared = ["{remark}"]')) == cleared, remark


PLACES = {
    "title": "{}|" + PLAIN,
    "beside a label": "Weather,{}|" + PLAIN,
    "between rows": "depth (ft),bpf|62,30|{}|63,35",
    "footnote": PLAIN + "|{}",
    "beside a total": PLAIN + "|Total,65,{}",
    "count": PLAIN + "|64,{}",
    "stroke": "depth (ft),bpf,stroke (ft)|62,30,3|63,35,{}",
    "date": "depth (ft),bpf,date|62,30,|63,35,{}",
    "damage": "depth (ft),bpf,damage|62,30,no|63,35,{}",
    "restrike": "depth (ft),bpf,restrike|62,30,no|63,35,{}",
    "cleared": "depth (ft),bpf,cleared|62,30,no|63,35,{}",
    "unknown column": "depth (ft),bpf,Crew|62,30,|63,35,{}",
    "no heading": "depth (ft);bpf|62;30|63;35;{}",
    "heading": "depth (ft),bpf,{}|62,30|63,35",
    "over a heading": "depth (ft),{}|,bpf|62,30|63,35",
    "among units": "depth,blows,remarks|ft,blows/ft,{}|62,30|63,35",
    "name": "pile,depth (ft),bpf|{},62,30|,63,35",
}


@pytest.mark.parametrize("place", PLACES)
def test_words_are_heard_wherever_they_stand(place):
    unknown, harm = (PLACES[place].format(text) for text in ("went soft", "pile broken"))
    assert "went soft" in str(load(unknown).contents.notes.questions)
    assert outcome(pasted(unknown)) == "nothing"
    assert outcome(load(harm)) != "nothing" and outcome(pasted(harm)) != "nothing"


def test_so_are_a_workbook_s_names_notes_and_other_sheets():
    def note(book):
        book["Log"]["B3"].comment = openpyxl.comments.Comment("went soft", "inspector")

    for data, words in [
        (workbook({"went soft": PLAIN}), "went soft"),
        (workbook({"Log": PLAIN}, note), "went soft"),
        (workbook({"Sheet1": PLAIN, "Diary": "it snapped", "Sheet3": ""}), "Diary"),
    ]:
        question, _ = load(data).contents.notes.questions
        assert words in question and outcome(pasted(data)) == "nothing"
    assert outcome(load(workbook({"pile broken": PLAIN}))) == "damage"


def test_an_ordinary_form_can_be_cleared_and_new_words_are_not():
    form = (
        "PILE DRIVING RECORD|Job:,Mill Lane,Pile No.,7,Date:,4 May 2026|Rig,7,Drop (in),18|"
        "Splice sound?,yes,Damage,none|depth (ft),bpf,Weather|62,30,dry|63,35,wet|Total,65"
    )
    lines = line_to_paste(form)
    case = load(form, lines)
    assert not case.contents.notes.questions and case.contents.record.piles[0].name == "7"
    assert column(case, "stroke") == pytest.approx([1.5 * ft] * 2)
    assert outcome(load(form.replace("?,yes", "?,no"), lines)) == "question"
    assert outcome(load(form.replace("Damage,none", "Damage,yes"), lines)) == "damage"
    assert "which the log does not need" in load(PLAIN, lines).unread[0]


def test_a_paste_clears_nothing_and_each_line_clears_one_text():
    table = (
        "pile,depth (ft),bpf,remarks|1,62,30,rain|1,63,35,Rain|2,62,31,|2,63.25,36,crack 2m down"
    )

    def printed(extra=""):
        return re.search(r"(?ms)^cleared = .*^]", record(table, extra).clearance)[0]

    assert printed().splitlines()[1:-1] == [
        '  # "rain",  # pile 1 at 18.9 m and pile 1 at 19.2 m',
        '  # "crack 2m down",  # pile 2 at 19.28 m',
    ]
    assert record(table, printed()).uncleared == record(table).uncleared
    dry = printed().replace('# "rain"', '"rain"')
    assert record(table, dry).uncleared == ("crack 2m down",)
    assert record(table, printed(dry)).uncleared == ("crack 2m down",)


@pytest.mark.parametrize(
    ("table", "place"),
    [
        ("gulls|depth (ft),bpf|62,30|63,35", "in t.csv, row 1"),
        ("toe elevation (ft),bpf,remarks|-52,30,|-53,35,gulls", "at 19.2 m"),
        (
            "pile,depth (ft),bpf,remarks" + "".join(f"|{n},6{n},30,gulls" for n in range(1, 7)),
            "6 places, in piles 1 to 6, at 18.59 m to 20.12 m",
        ),
    ],
)
def test_each_text_to_clear_is_shown_with_its_places(table, place):
    found = record(table, '[soil]\nground_elevation = "10 ft"')
    assert f'\n  # "gulls",  # {place}\n' in found.clearance


def test_a_line_break_in_a_cell_makes_no_line_that_clears():
    table = 'pile,depth (ft),bpf,remarks|"A|1",62,30,"wet|""split"","|B2,62,30,'
    listed = re.search(r"(?ms)^cleared = .*^]", record(table).clearance)[0]
    assert tomllib.loads(listed) == {"cleared": []}


def test_damage_a_restrike_and_a_clearance_may_each_have_a_column():
    table = (
        "depth (ft),bpf,Damage,Restrike (Y/N),remarks,cleared|62,30,none,N,rain,yes|62,90,{},Y,,"
    )
    sound = load(table.format("no"))
    assert outcome(sound) == "nothing" and len(column(sound, "blows", restrike=True)) == 1
    assert outcome(load(table.format("Yes") + "yes")) == "damage"


def test_a_date_may_have_a_line_of_its_own():
    case = load("depth (ft),bpf|1 May 2026|62,30|63,35|4/5/26|63.2,90")
    assert len(column(case, "blows", restrike=True)) == 1 and outcome(case) == "nothing"


def test_two_strokes_for_one_count_are_a_question():
    for ending in (",stroke 2 ft", "|stroke 2 ft"):
        assert outcome(pasted(f"depth (ft),bpf,stroke (ft),notes|62,30,3{ending}")) == "question"


def test_the_page_lists_the_whole_vocabulary():
    page = (Path(__file__).parents[2] / "book/log-format.md").read_text(encoding="utf-8")
    lists = [one for one in vars(vocabulary).values() if isinstance(one, list)]
    assert len(lists) > 10
    assert not [word for words in lists for word in words if f"`{word}`" not in page]


TWO_PILES = {
    "long": "Pile #,depth (ft),bpf|P1,62,30|P1,63,35|P2,62,40|P2,63,45",
    "named once": "Pile Ref,depth (ft),bpf|P1,62,30|,63,35|P2,62,40|,63,45",
    "interleaved": "pile,depth (ft),bpf|P1,62,30|P2,62,40|p1,63,35|P2,63,45|Total,,150",
    "side by side": "Depth (ft),P1,,P2,|,bpf,Stroke (ft),bpf,Stroke (ft)|62,30,3,40,3|63,35,,45|64",
    "own depths": "P1,,P2|Depth (ft),bpf,Depth (ft),bpf|62,30,62,40|63,35,63,45",
    "one row": "Depth (ft),P1 (blows/ft),P2 blows/ft|62,30,40|63,35,45",
    "names below": "Depth (ft),Blows/ft,|,P1,P2|62,30,40|63,35,45",
    "blocks": "pile,depth (ft),bpf,pile,depth (ft),bpf|P1,62,30,P2,62,40|P1,63,35,P2,63,45",
    "sheets": workbook({"P1": PLAIN, "Sheet2": "Pile No.,P2|depth (ft),bpf|62,40|63,45"}),
}


@pytest.mark.parametrize("layout", TWO_PILES)
def test_each_layout_gives_the_same_piles(layout):
    found = record(TWO_PILES[layout]).piles
    assert [pile.name for pile in found] == ["P1", "P2"]
    rows = [row.values for pile in found for row in pile.rows]
    assert [row["blows"] * ft for row in rows] == pytest.approx([30, 35, 40, 45])
    assert [row["depth"] / ft for row in rows] == pytest.approx([62, 63] * 2)
    assert not any(pile.error or pile.notes.questions or pile.notes.warnings for pile in found)


def test_a_pile_s_name_may_stand_over_its_headings():
    case = load("Depth (ft),Pile 1,|,Blows/ft,Stroke (ft)|1,2,3.25|2,2,3.25")
    assert column(case, "depth") == pytest.approx([ft, 2 * ft])
    assert case.contents.record.piles[0].name == "1" and not case.contents.notes.questions


def test_one_bad_row_of_final_sets_is_its_own_pile_s_error():
    found = record(
        "Pile No,Driven length (m),Drop (mm),Set (mm/10 blows),Temp. compression (mm),Remarks|"
        "1,12.6,400,25,9|2,12.7,400,2x,9|,12.8,400,20,9|4,12.9,,20,,rain|5,,,,,pile broken|"
        "6,12,400,50,8"
    ).piles
    assert [pile.name for pile in found] == ["1", "2", "row 4", "4", "5", "6"]
    assert [bool(pile.error) for pile in found] == [False, True, True, False, True, False]
    assert [bool(pile.rows) for pile in found] == [not pile.error for pile in found]
    assert [pile.name for pile in found if pile.damage or pile.notes.questions] == ["4", "5"]
    first = {"depth": 12.6, "stroke": 0.4, "set": 0.0025, "blows": 400, "compression": 0.009}
    assert found[0].rows[0].values == pytest.approx(first)
    assert "stroke" not in found[3].rows[0].values  # another pile's is not this one's


@pytest.mark.parametrize(
    "table",
    [
        "pile broken|" + TWO_PILES["long"],
        TWO_PILES["long"] + "|pile broken",
        "Depth (ft),P1,P2,|,bpf,bpf,Remarks|62,30,40|63,35,45,pile broken",
    ],
)
def test_damage_that_names_no_pile_stops_them_all_and_rejects_none(table):
    for pile in record(table, 'cleared = ["pile broken"]').piles:
        assert pile.notes.questions and not pile.damage


def test_a_sheet_that_is_a_pile_s_and_cannot_be_read_is_that_pile_s_error():
    again = "Pile No.,2|" + PLAIN
    sheets = {"Pile 1": PLAIN, "Pile 2": PLAIN, "Sheet9": again, "Pile 3": "not driven"}
    assert [bool(pile.error) for pile in record(workbook(sheets)).piles] == [
        False,
        True,
        True,
        True,
    ]


@pytest.mark.parametrize("heading", ["No.", "Mark", "Paal", "", "#"])
def test_a_list_of_piles_is_never_one_pile_s_log(heading):
    table = f"{heading},Depth (ft),Blows/ft|1,49.6,24|2,49.9,29|3,50.2,37"
    with pytest.raises(pilecheck.CaseError, match="may be a different pile") as error:
        load(table)
    line = re.search('pile = ".*?"', str(error.value))[0]
    assert [pile.name for pile in record(table, f"[log.columns]\n{line}").piles] == ["1", "2", "3"]
    line = re.search(r"cleared = \[.*?\]", str(error.value))[0]
    assert len(load(table, line).contents.log) == 3


def test_the_limit_of_piles():
    table = "pile,depth (m),blows/m" + "".join(f"|{n},12,90" for n in range(piles.MAX_PILES))
    assert len(record(table).piles) == piles.MAX_PILES
    with pytest.raises(pilecheck.CaseError, match="over 1,000 piles"):
        record(table + "|P0,12,90")


def test_levels_and_headings_in_another_language():
    table = "Paal 17;;|Diepte (m NAP);Slagen per 25 cm;Valhoogte (cm)|-15,00;12;40|-15,25;11;40"
    with pytest.raises(pilecheck.CaseError) as error:
        load(table)
    lines = "[log.columns]" + str(error.value).partition("\n[log.columns]")[2].replace("UNIT", "m")
    for key in ("elevation", "blows", "stroke"):
        lines = lines.replace("COLUMN", key, 1)
    case = load(table, f'cleared = ["Paal 17"]\n{lines}\n[soil]\nground_elevation = "-4.25 m"')
    assert case.contents.log[-1].values == pytest.approx(
        {"elevation": -15.25, "depth": 11, "blows": 44, "stroke": 0.4}
    )
    assert not case.contents.notes.questions


WORDS = [word for one in vars(vocabulary).values() if isinstance(one, list) for word in one]
PHRASES = st.lists(
    st.sampled_from([*WORDS, "2 ft", "7", ",", ":", "after"]) | st.text(), max_size=3
)


def with_text(place, text):
    return PLACES[place].replace("|", "\n").format('"' + text.replace('"', '""') + '"').encode()


@given(st.sampled_from(sorted(PLACES)), PHRASES, PHRASES)
def test_a_word_that_is_not_in_the_vocabulary_never_passes_or_rejects(place, before, after):
    try:
        case = load(with_text(place, " ".join([*before, "zzyzx", *after])))
    except pilecheck.CaseError:
        return
    assert outcome(case) == "question"
    assert column(case, "blows") == pytest.approx([30 / ft, 35 / ft])
