"""The numbers of sections, the links of mentions and the index, which the build adds."""

import re

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from sphinx import addnodes

from tools import numbering, reader
from tools.browser import SITE
from tools.site import mentions, sections, subjects


def address(label):
    return None if label[1].startswith("9") else "#" + "-".join(label)


def page(title, *headings):
    """A heading that starts with a space is one level down."""
    text = f"{title}\n{'=' * 60}\n\n"
    for one in headings:
        text += f"{one.strip()}\n{('~' if one[0] == ' ' else '-') * 60}\n\n"
    document = publish_doctree(text, settings_overrides={"doctitle_xform": False})
    sections.number(document)
    return document


def test_a_name_in_the_glossary_keeps_its_capital_and_loses_its_markup():
    title = nodes.title(text='<span style="text-transform:capitalize">smith</span> damping')
    assert sections.heading(nodes.section("", title)) == ("", "Smith damping")


def test_only_a_chapters_sections_are_numbered():
    def titles(document):
        return [one.astext() for one in document.findall(nodes.title)][1:]

    assert titles(page("4. Impact", "A", " B", " C", "D")) == [
        "4.1 A",
        "4.1.1 B",
        "4.1.2 C",
        "4.2 D",
    ]
    assert titles(page("Notation", "A")) == ["A"]


@pytest.mark.parametrize(
    ("lines", "linked"),
    [
        (["See eq.", "\n", "4.2."], {"eq.\n4.2": "#equation-4.2"}),
        (["Figures 4.1 and 4.3b"], {"Figures 4.1": "#figure-4.1", "4.3": "#figure-4.3"}),
        (["Table 5.2 of Chapter 5, at 4.1 m"], {"Table 5.2": "#table-5.2"}),
        (["Poskitt's eq. 4.2, their Table 3.1, Table 7.2 of GEC 12, Figure 9.9"], {}),
    ],
)
def test_a_mention_of_ours_becomes_a_link_and_keeps_its_words(lines, linked):
    paragraph = nodes.paragraph("", "", *map(nodes.Text, lines))
    mentions.link_prose(paragraph, address)
    assert {x.astext(): x["refuri"] for x in paragraph.findall(nodes.reference)} == linked
    assert paragraph.astext() == "".join(lines)


def test_a_link_or_code_is_not_linked_again_but_the_next_number_is():
    parts = nodes.Text("eqs "), nodes.reference(text="4.1"), nodes.Text(" and 4.2; ")
    paragraph = nodes.paragraph("", "", *parts, nodes.literal(text="Table 4.1"))
    mentions.link_prose(paragraph, address)
    assert [x.get("refuri") for x in paragraph.findall(nodes.reference)] == [None, "#equation-4.2"]


def test_a_caption_links_others_and_not_itself_or_its_source():
    caption = '<img alt="Figure 4.1"><strong>Figure 4.2</strong> (Table 3.1). It plots {}.'
    linked = mentions.link_output(caption.format("eq. 4.9"), address)
    assert linked == caption.format('<a href="#equation-4.9">eq. 4.9</a>')


def test_the_index_lists_terms_and_subjects_and_no_other_heading():
    chapter = page("10. Fatigue", "The helmets", "Exercises", "Damage", "By hand", "The set")
    link = addnodes.pending_xref(reftarget="book/glossary", reftargetid="set-up")
    chapter.ids["damage"] += nodes.paragraph("", "", link)
    for name in ("exercises", "damage", "by-hand"):
        chapter.ids[name] += nodes.paragraph(text="This is Wöhler’s S–N curve.")
    pages = {
        "book/fatigue": chapter,
        "book/glossary": page("Glossary", "H", " helmet", "S", " set", " set-up"),
        "book/one": page("2. One", "Exercises", "Damage", "Damaged piles", "Set-up"),
    }
    wanted = {"Damage, by fatigue": ["damage"], "S-N curve": ["S-N"], "Whip": ["whip"]}
    found = subjects.entries(pages.items(), wanted)
    assert [(name, [x.number for x in at]) for name, at in found.items()] == [
        ("Damage, by fatigue", [(2, 2), (10, 3)]),
        ("Helmet", [(), (10, 1)]),
        ("S-N curve", [(10, 3)]),
        ("Set", [(), (10, 5)]),
        ("Set-up", [(), (2, 4), (10, 3)]),
        ("Whip", []),
    ]


@pytest.mark.browser
def test_the_built_book_has_them():
    def built(name):
        return (SITE / f"book/{name}.html").read_text(encoding="utf-8")

    for name in reader.pages():
        (source,) = reader.BOOK.glob(f"{name}.*")
        links = re.findall(r'href="[^"]*(#(?:figure|table|equation)-\d+-\d+)"', built(name))
        prose = "\n".join(numbering.sources(source, "markdown"))
        assert numbering.references(prose) - numbering.references(" ".join(links)) == set(), name
        if number := numbering.chapter(source):
            assert f'<h2><span class="pile-number">{number}.1 </span>' in built(name)
    entry = r'<p>Helmet, <a [^>]*glossary.html#helmet">defined</a>, <a [^>]*>1\b'
    assert re.search(entry, built("subjects"))
