# ruff: noqa: RUF001
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from gamehub.courses.classlists import reader
from gamehub.courses.classlists.records import Unreadable
from gamehub.courses.classlists.tables import Options

TWO = ["Mia Holt", "Omar Said"]


def read(data, **options):
    return reader.read(data if isinstance(data, bytes) else data.encode(), Options(**options))


def names(data, **options):
    return [person.name for person in read(data, **options).people]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1250", "Paweł Nowak"),
        ("cp1250", "Jiří Dvořák"),
        ("cp1250", "Ivan Kovačić"),
        ("cp1250", "Ana Petrović"),
        ("cp1250", "Pál Erdős"),
        ("cp1250", "Petr Němec"),
        ("cp1251", "Ян Ли"),
        ("cp1253", "Νίκος Παππάς"),
        ("cp1254", "Ayşe Kaya"),
        ("cp1254", "Ali Yıldız"),
        ("cp1255", "דוד כהן"),
        ("cp1256", "محمد علي"),
        ("cp1257", "Jānis Bērziņš"),
        ("gbk", "王伟"),
        ("big5", "陳大文"),
        ("cp932", "山田太郎"),
        ("cp949", "김민준"),
        ("mac-roman", "Renée Holt"),
        ("mac-roman", "Zoë Holt"),
        ("cp850", "Jürgen Holt"),
        ("koi8-r", "Пётр Лосев"),
    ],
)
def test_another_code_page_is_asked_about_and_never_misread(encoding, name):
    data = f"Name;ID\n{name};17\n".encode(encoding)
    with pytest.raises(Unreadable, match="--encoding") as refusal:
        read(data)
    assert repr(name) in str(refusal.value)
    assert names(data, encoding=encoding) == [name]


@pytest.mark.parametrize(
    "name",
    [
        *("Hélène Lefèvre", "Søren Kjær", "Åsa Öberg", "João Conceição", "Þóra Guðmundsdóttir"),
        *("Niccolò Rè", "Jürgen Größe", "Mª José Muñoz", "Ève D\u2019Arcy", "Päivi Hämäläinen"),
        *("Tõnu Põld", "Bergþór Ýmir", "ÉLODIE MÜLLER", "Seán Ó Súilleabháin", "Luís Simões"),
    ],
)
def test_western_names_are_read_as_windows_1252_which_is_said(name):
    found = read(f"N°;Name\n1;{name}\n".encode("cp1252"))
    assert (found.people[0].name, "cp1252" in found.guesses[0]) == (name, True)


@pytest.mark.parametrize(
    ("encoding", "text", "name"),
    [
        ("cp1251", "Фамилия;Имя\nЛосев;Пётр", "Пётр Лосев"),
        ("cp1250", "Nazwisko;Imię\nWałęsa;Łucja", "Łucja Wałęsa"),
        ("cp1253", "Επώνυμο;Όνομα\nΠαππάς;Νίκος", "Νίκος Παππάς"),
        ("gbk", "学号,姓名\n17,王伟", "王伟"),
    ],
)
def test_a_known_heading_gives_the_code_page_away(encoding, text, name):
    found = read(text.encode(encoding))
    assert (found.people[0].name, encoding in found.guesses[0]) == (name, True)


@pytest.mark.parametrize(
    "headings",
    [
        *("Nom,Prénom", "NOM DE FAMILLE,PRENOM", "Cognome,Nome", "Apellido(s),Nombre"),
        *("Sobrenome,Nome", "Efternamn,Förnamn", "Sukunimi,Etunimi", "Příjmení,Jméno", "Soyad,Ad"),
        *("Прізвище,Ім'я", "姓,名", "성,이름", "Họ,Tên", "Achternaam,Roepnaam", "Nume,Prenume"),
        "Last Name <required>,First Name*",
    ],
)
def test_the_halves_of_a_name_in_many_languages(headings):
    found = read(f"{headings}\nHolt,Mia\nSaid,Omar\n")
    assert ([person.name for person in found.people], found.guesses) == (TWO, [])


def test_a_name_in_three_columns():
    assert names("Apellido paterno,Apellido materno,Nombre\nRuiz,Gil,Eva\n") == ["Eva Ruiz Gil"]
    text = "Fine,Ainm,Lár\nBerg,Eva,van den\n"
    assert names(text, columns=["Ainm", "lar", "Fine"]) == ["Eva van den Berg"]
    assert names(text, columns=["Ainm", "1"]) == ["Eva Berg"]


@pytest.mark.parametrize(
    "text",
    [
        "Mia Holt\nOmar Said\n",
        "Class 4b\nMia Holt\nOmar Said\n2 students\n",
        "Holt, Mia\nSaid, Omar\n",
        "Mia Holt <mh@example.org>; Omar Said <os@example.org>",
        "Holt, Mia\nOmar Said\n",
        "1;Mia Holt;A\n2;Omar Said;A\n",
        "Mia,Holt,mh@example.org\nOmar,Said,os@example.org\n",
        "Mia Holt,Student,7001\nOmar Said,Student,7002\n",
        'Mia Holt <mh@example.org>\n"Omar Said <os@example.org>"\n',
    ],
)
def test_a_list_without_headings_loses_nobody_and_says_so(text):
    found = read(text)
    assert [person.name for person in found.people] == TWO
    assert "Found no headings" in found.guesses[0]


@pytest.mark.parametrize(
    "text",
    [
        "Last Name,First Name,Email,Quiz\nDatum,,,3.1.27\nPunkte,,,9\nHolt,Mia,m@x\nSaid,Omar,o@x",
        "Name,ID,Quiz\nOut of,,10\nMia Holt,71,3\nOmar Said,72,4\nMax,,4\nMin,,3\nMean,,3.5\n",
        "ID,Name,Quiz\n71,Mia Holt,3\n72,Omar Said,4\nMoyenne,,3.5\nExported on 3 May by Al,,\n",
        "Name,Quiz\nGroup A,\nMia Holt,3\nSubtotal,3\nGroup B,\nOmar Said,4\nPage 1 of 1\n",
        "Last Name,First Name,Username\nHolt,Mia,mh\nSaid,Omar,os\nLee_PreviewUser,Al,al_p\n",
        "Name,ID\nMia Holt,21\nOmar Said,22\nTotal,43\n",
        "Surname,Forename,Email,Q\nDáta,,,3 May\nPointí,,,9\nHolt,Mia,m@x,\nSaid,Omar,o@x,\n",
        "Surname,Forename,Q\nDate,,3 May\nPoints,,9\nHolt,Mia,\nSaid,Omar,\n",
        "Students\nName\nMia Holt\nOmar Said\nTotal: 2\n",
    ],
)
def test_rows_that_are_no_people_are_left_out_and_named(text):
    found = read(text)
    assert [person.name for person in found.people] == TWO
    assert found.guesses[0].startswith("Left out these lines")
    assert len(found.rows) == len(text.splitlines())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Nick\nMia\nMax\n", ["Nick", "Mia", "Max"]),
        ("Mia\nAd\nNick\nMean\n", ["Mia", "Ad", "Nick", "Mean"]),
        ("Mia,7001\nNick,7002\n", ["Mia", "Nick"]),
        ("Nick\nxx_mia\nomar7\n", ["xx_mia", "omar7"]),
        ("Name,Mark\nMia,1\nMax,2\n", ["Mia", "Max"]),
        ("Surname,First name,Mark\nDate,Ken,1\nMean,Sokha,2\n", ["Ken Date", "Sokha Mean"]),
        ("Name,ID\nMia Holt,71\nMax,72\n", ["Mia Holt", "Max"]),
        ("Name\nGroup 1\nGroup 2\n", ["Group 1", "Group 2"]),
        ("Name\nPage Turner\nTest Student\n", ["Page Turner", "Test Student"]),
    ],
)
def test_people_are_not_taken_for_such_rows(text, expected):
    assert names(text) == expected


def test_github_classroom_s_roster_names_those_who_have_not_joined_too():
    text = "identifier,github_username,github_id,name\nMia Holt,mh,5,mimi\nOmar Said,,,\n"
    assert names(text) == TWO


def test_a_student_who_is_listed_twice_is_one_person_with_both_rows():
    found = read(
        "Name,ID,Email\nMia Holt,071,\nMia Holt,72,\nHOLT Mia,71,m@x\nAl Wu,n/a,\nAl Wu,n/a,"
    )
    assert [[row.line for row in person.rows] for person in found.people] == [[2, 4], [3], [5], [6]]
    assert found.guesses == [
        "Took the rows with one name and id for one person: 'Mia Holt' (lines 2, 4).",
        "With no id to go by, took these for namesakes: 'Al Wu' (lines 5, 6).",
    ]


def test_neither_a_number_s_format_nor_a_course_s_code_makes_a_second_person():
    text = "Name;ID;CRN\nMia Holt;20231187;40011\nMia Holt;20.231.187;40012\nOmar Said;7;40013\n"
    assert names(text) == TWO


def test_a_lone_word_with_no_id_is_pointed_out():
    assert read("Name,ID\nMia,71\nOmar,72\nIomlán,\n").guesses == [
        "Took these for people, though they have no id: 'Iomlán' (line 4)."
    ]


def test_twins_with_one_address_are_two():
    assert names("Name,Email\nMia Holt,h@x\nMax Holt,h@x\n") == ["Mia Holt", "Max Holt"]


@pytest.mark.parametrize(
    ("data", "options", "complaint"),
    [
        ("Ainm,Surname\nMia,Holt\nOmar,Said\n", {}, "'Ainm' may hold the rest .* --column"),
        ("Daltaí\nMia Holt\nOmar Said\n", {}, "may be headings or a person.* --no-headings"),
        ("Holt,Mia\nSaid,Omar\n", {}, "may be headings or a person"),
        ("Name\nMia\n", {"encoding": "klingon"}, "no encoding called"),
        ("Name\nMia\n", {"encoding": "zip"}, "no encoding called"),
        ("Name\nZoë\n", {"encoding": "ascii"}, "not in ascii"),
        (b"Name\nZo\xc3\xabs\nRen\xe9\n", {}, "in UTF-8, but line 3"),
        ("<html><table><tr><td>Mia</td></tr></table>", {}, "not a CSV file"),
        pytest.param("Name\n" + "x" * 201, {}, "line 2 has a name of over", id="long"),
        pytest.param("Name" + ",x" * 3000, {}, "more than 2000 columns", id="wide"),
        pytest.param("Name\n" + "x\n" * 30_000, {}, "more than 20000 rows", id="tall"),
    ],
)
def test_what_cannot_be_guessed_is_refused(data, options, complaint):
    with pytest.raises(Unreadable, match=complaint):
        read(data, **options)


def test_options_settle_a_list_without_headings():
    assert names("Holt,Mia\nSaid,Omar\n", no_headings=True, columns=["2", "1"]) == TWO
    assert names("Daltaí\nMia Holt\nOmar Said\n", columns=["Daltaí"]) == TWO


def xlsx(**sheets):
    book, file = Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for place, value in rows.items():
            sheet[place] = value
    book.save(file)
    return file.getvalue()


def ods(*rows, times=1):
    def cell(text):
        return (
            f'<table:table-cell office:value-type="string" table:number-columns-repeated="{times}">'
            f"<text:p>{text}</text:p></table:table-cell>"
        )

    start = f'<table:table-row table:number-rows-repeated="{times}">'
    table = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="a">'
            f"{table}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def test_a_workbook_s_sheet_with_names_is_read():
    data = xlsx(
        Notes={"A1": "Marks for 2027"},
        Red={"B3": "ID", "C3": "Name", "B4": 20270001.0, "C4": "Zoë Holt"},
        Blue={"A1": "Name", "A2": "Omar Said"},
    )
    found = read(data)
    assert [(each.line, each.cells) for each in found.people] == [(4, ["20270001", "Zoë Holt"])]
    assert "Read only the sheet 'Red'" in found.guesses[0]
    assert names(data, sheet="blue") == ["Omar Said"]
    with pytest.raises(Unreadable, match="one of 'Notes', 'Red', 'Blue'"):
        read(data, sheet="Green")


def test_an_ods_file_is_read():
    assert names(ods(["Nom", "Prénom"], ["Holt", "Mia"], ["Said", "Omar"])) == TWO


def test_a_small_workbook_that_declares_a_huge_sheet_is_refused():
    for data in (ods(["x"], times=9000), xlsx(A={"A1": "Name", "XFD1048576": "x"})):
        with pytest.raises(Unreadable, match="too large"):
            read(data)


def test_a_damaged_workbook_is_refused():
    with pytest.raises(Unreadable, match="damaged"):
        read(xlsx(A={"A1": "Name"})[:-200])


PIECES = ["Name", "Nick", "ID", "Nom", "Total", "Mia", "a@x", "7", "é", "#", " ", '"', *",,;\n\n"]


@given(st.binary(max_size=30) | st.lists(st.sampled_from(PIECES)).map("".join), st.booleans())
def test_any_file_is_read_or_refused(data, no_headings):
    try:
        found = read(data, no_headings=no_headings)
    except Unreadable:
        return
    assert all(each.name and len(each.cells) == len(found.header) for each in found.people)
