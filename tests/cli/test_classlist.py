import pytest

from gamehub.cli import classlist
from gamehub.foundation.errors import SetupError

NAMES = ["Zoë van Dijk", "Seán O'Neil"]


@pytest.fixture
def read(tmp_path):
    def read(data, column=None):
        path = tmp_path / "class.csv"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return [person.name for person in classlist.read(str(path), column)[1]]

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(read, encoding, separator, ending):
    lines = ["Class 4b||", "||", "Nr| NAME |Mark", "1|Zoë van Dijk|7", "", "2|Seán O'Neil|", "||"]
    assert read(ending.join(lines).replace("|", separator).encode(encoding)) == NAMES


@pytest.mark.parametrize(
    "text",
    [
        "name\nZoë van Dijk\nSeán O'Neil\n",
        "Name\nvan Dijk, Zoë\nO'Neil, Seán\n",
        "Students, autumn term\nName\nZoë van Dijk\nSeán O'Neil\n",
        "Class,4b\nName,Mark\nZoë van Dijk,1\nSeán O'Neil,2\n",
        "Name,Mark\nZoë van Dijk,1\nSeán O'Neil,2\nTotal,3\nOverall average,1.5\n",
        "sep=;\nName;Mark\nZoë  van Dijk;7,5\nSeán O'Neil;6,5\n",
        "Name,Role\nZoë van Dijk,Student\nName,Role\nSeán O'Neil,Student\n",
        # Moodle
        '"First name",Surname,"Email address"\nZoë,"van Dijk",z@example.org\nSeán,O\'Neil,\n',
        "username,lastname,firstname\nz1,van Dijk,Zoë\ns2,O'Neil,Seán\n",
        # Canvas
        "Student,ID,SIS Login ID,Quiz (1)\n,,,Manual Posting\n    Points Possible,,,10\n"
        '"van Dijk, Zoë",7,z1,9\n"O\'Neil, Seán",8,s2,\n"Student, Test",9,x,\n',
        "Voornaam;Tussenvoegsel;Achternaam\nZoë;van;Dijk\nSeán;;O'Neil\n",
        "Name;Vorname\nvan Dijk;Zoë\nO'Neil;Seán\n",
        "Name,First name\nZoë van Dijk,Zoë\nSeán O'Neil,Seán\n",
    ],
)
def test_the_names_are_found(read, text):
    assert read(text) == NAMES


def test_a_column_can_be_named(read):
    assert read("Term 1\nName,Team\nAnn,Reds\n", "TEAM") == ["Reds"]


@pytest.mark.parametrize(
    ("data", "column", "complaint"),
    [
        ("Name,Student\na,b\n", None, "more than one column .* 'Name', 'Student'$"),
        ("Title\nWho;Mark\nAnn;1\n", None, "no column of names; give --column .* 'Who', 'Mark'$"),
        ("Who,Role\nAnn,Student\nBen,Student\n", None, "no column of names"),
        ("Name,Mark\nAnn,1\n", "Team", "no column of names.* 'Name', 'Mark'$"),
        ("Name,Mark\nAnn,1\n,2\n", None, "line 3 has no name under 'Name'"),
        ("Name,Mark\nAnn,1\n?!,2\n", None, "line 3 has no name"),
        ("Name,Mark\nAnn,1\nDijk, Zoe,2\n", None, "line 3 has more cells"),
        ('Name,Mark\n"Ann,1\nBen,2\n', None, "line 2 is not CSV"),
        ("Name\n", None, "it has 0 people"),
        ("\n,,\n", None, "no column of names|it is empty"),
        ("", None, "it is empty"),
        (b"PK\x03\x04\x14\x00\x06\x00", None, "not a CSV file"),
        pytest.param("Name\n" + "Ann\n" * 2001, None, "2001 people.* 1 to 2000", id="many"),
        pytest.param("x" * (2**20 + 1), None, "at most 1 MiB", id="large"),
    ],
)
def test_what_cannot_be_read_is_said(read, data, column, complaint):
    with pytest.raises(SetupError, match=complaint):
        read(data, column)
