"""The words by which a class list's columns, and its rows that are no people, are known."""

import re
import unicodedata
from enum import StrEnum, auto
from functools import lru_cache

from anyascii import anyascii


class Role(StrEnum):
    """What a column holds."""

    WHOLE = auto()
    """A whole name, or beside one half of a name the other half."""
    FIRST = auto()
    OTHER_FIRST = auto()
    """A first name that is used if there is no column of the plain kind."""
    PREFIX = auto()
    LAST = auto()
    SECOND_LAST = auto()
    ROSTER = auto()
    """GitHub Classroom's name for a student. Its column "name" is from the student's profile."""
    LOGIN = auto()
    NUMBER = auto()
    EMAIL = auto()
    OTHER = auto()


_LAST_LATIN = "\u024f"
_LONGEST_HEADING = 80
_ASIDE = re.compile(r"(?<=\w)\s*[(\[<].*[)\]>]")


def key(text: str) -> str:
    """Return text without its case, accents and punctuation, but in its own script."""
    letters = filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold())
    return "".join(anyascii(each) if each <= _LAST_LATIN else each for each in letters)


def _keys(phrases: str) -> set[str]:
    return {key(phrase) for phrase in phrases.split(",")}


PEOPLE = _keys(
    """student, pupil, player, participant, learner, leerling, deelnemer, Schüler, Schülerin,
    Teilnehmer, élève, étudiant, alumno, estudiante, aluno, estudante, studente, alunno, elev,
    uczeń, žák, öğrenci, oppilas, opiskelija, студент, ученик, учень, 学生, 學生, 학생"""
)
"""As a cell among the data, one of these is somebody's part in the course."""

TITLES = _keys(
    """students, pupils, players, participants, leerlingen, deelnemers, élèves, étudiants, alumnos,
    estudiantes, alunos, studenti, elever, uczniowie, студенты, ученики"""
)
"""These are the heading of the names, unless they are the title above that."""

ALSO_NAMES = _keys("nick, first, last, ad, adi, ime, ho, tên, nama, nimi, nome, nom, 名, 姓, 성")
"""Headings that somebody may be called."""

_HEADINGS = {
    Role.WHOLE: PEOPLE
    | TITLES
    | _keys(
        """naam, namen, volledige naam, leerlingnaam,
        vollständiger Name, Schülername, nom, noms, nom complet, nom et prénom, prénom et nom,
        nom prénom, prénom nom, nom de l'élève, nom de l'étudiant, nombre, nombre completo,
        nombre y apellidos, apellidos y nombre, apellidos y nombres, nombres y apellidos,
        nombre del alumno, nome, nome completo, nome do aluno, nome e cognome, cognome e nome,
        nominativo, namn, navn, fullt navn, fulde navn, nimi, nafn, név, teljes név,
        imię i nazwisko, nazwisko i imię, jméno a příjmení, příjmení a jméno, celé jméno,
        ime i prezime, nume, nume și prenume, ad soyad, adi soyadi, isim, nama, nama lengkap,
        họ và tên, họ tên, ФИО, ПІБ, полное имя, фамилия имя, имя фамилия, фамилия и имя,
        фамилия имя отчество, ονοματεπώνυμο, שם, שם מלא, الاسم, الاسم الكامل, اسم الطالب,
        नाम, ชื่อ-นามสกุล, 姓名, 学生姓名, 學生姓名, 氏名, 名前, 이름, 성명,
        last name first name, first name last name, last first, name vorname, first and last name"""
    ),
    Role.FIRST: _keys(
        """first, voornaam, Vorname, prénom, prénoms, nombres, nombre de pila, primer nombre,
        primeiro nome, nome próprio, förnamn, fornavn, etunimi, eesnimi, vārds, vardas, imię,
        jméno, křestní jméno, meno, krstné meno, ime, keresztnév, utónév, prenume, ad, adi,
        nama depan, tên, имя, ім'я, име, όνομα, שם פרטי, الاسم الأول, نام, ชื่อ, 名, 名字"""
    ),
    Role.OTHER_FIRST: _keys(
        """roepnaam, Rufname, tilltalsnamn, kutsumanimi, preferred name, preferred first name,
        known as, voornamen, Vornamen, etunimet, imiona"""
    ),
    Role.PREFIX: _keys(
        """tussenvoegsel, tussenvoegsels, tussenv, tv, voorvoegsel, voorvoegsels, Namenszusatz,
        particule, infix, surname prefix"""
    ),
    Role.LAST: _keys(
        """last, achternaam, familienaam, Nachname, Familienname, Zuname, nom de famille,
        apellido, apellidos, primer apellido, apellido 1, apellido paterno, cognom, cognoms,
        primer cognom, sobrenome, apelido, último nome, cognome, efternamn, efternavn, etternavn,
        sukunimi, perekonnanimi, uzvārds, pavardė, nazwisko, příjmení, priezvisko, prezime,
        priimek, vezetéknév, családnév, nume de familie, soyad, soyadi, soyisim, nama belakang,
        họ, họ đệm, họ lót, фамилия, прізвище, презиме, επώνυμο, επίθετο, שם משפחה, اسم العائلة,
        الاسم الأخير, نام خانوادگی, นามสกุล, 姓, 姓氏, 성"""
    ),
    Role.SECOND_LAST: _keys(
        "segundo apellido, apellido 2, apellido materno, segon cognom, second surname"
    ),
    Role.ROSTER: _keys("roster identifier"),
    Role.LOGIN: _keys(
        """username, login, nick, nickname, SIS login ID, login ID, NetID, GitHub username,
        gebruikersnaam, Benutzername, Anmeldename, nom d'utilisateur, nombre de usuario, usuario,
        nome de usuário, nome utente, användarnamn, brugernavn, brukernavn, käyttäjätunnus,
        nazwa użytkownika, kullanici adi, логин, имя пользователя, 用户名, ユーザー名"""
    ),
    Role.NUMBER: _keys(
        """OrgDefinedId, SID, UID, UIN, GitHub ID, roll no, roll number, candidate number,
        registration number, matriculation number, admission number, leerlingnummer, stamnummer,
        Matrikelnummer, Matrikelnr, ID-Nummer, matricule, identifiant, INE, numéro étudiant,
        numéro d'étudiant, n° étudiant, numéro d'identification, matrícula, número de ID, DNI,
        número de identificación, número de identificação, número de aluno, matricola,
        codice identificativo, personnummer, studienummer, opiskelijanumero, numer indeksu,
        nr indeksu, numer albumu, nr albumu, numer ID, UČO, Neptun kód, öğrenci no, NIM, MSSV,
        öğrenci numarasi, индивидуальный номер, номер студенческого, номер зачётки,
        αριθμός μητρώου, תעודת זהות, الرقم الجامعي, 学号, 學號, 学籍番号, 학번"""
    ),
    Role.EMAIL: _keys(
        """courriel, adresse de courriel, adresse e-mail, correo, correo electrónico,
        dirección de correo, e-post, sähköposti, e-posta, почта, адрес электронной почты, 邮箱,
        メールアドレス, 이메일"""
    ),
    Role.OTHER: _keys(
        """nr, no, number, role, class, group, groups, section, team, year, grade, mark, marks,
        score, points, total, note, notes, comment, status, gender, city, country, house, seat,
        course, teacher, tutor, middle name, klas, groep, cijfer, Klasse, Gruppe, Gruppen, classe,
        groupe, groupes, clase, grupo, nota, turma, klasa, класс, группа, группы, отчество"""
    ),
}
_ROLES = {phrase: role for role, phrases in _HEADINGS.items() for phrase in phrases}
_OF = "(student|pupil|player|participant|learner|user|legal)?s?"
_ENGLISH = {
    Role.WHOLE: re.compile(f"(full|display|sortable|{_OF}(full)?)names?"),
    Role.FIRST: re.compile(f"{_OF}(first|given|fore)names?"),
    Role.LAST: re.compile(f"{_OF}(last|family|sur)names?"),
    Role.NUMBER: re.compile(
        "(student|pupil|learner|sis|sisuser|user|school|university|campus|person)?id(number|no)?"
        "|(student|pupil)(number|no|nr|nummer)"
    ),
    Role.EMAIL: re.compile("(student|school)?e?mail(address|adres|adresse)?"),
}


def role(heading: str) -> Role | None:
    return _role(heading) if 0 < len(heading) <= _LONGEST_HEADING else None


@lru_cache(1024)
def _role(heading: str) -> Role | None:
    word = key(_ASIDE.sub("", heading))
    english = (each for each, pattern in _ENGLISH.items() if pattern.fullmatch(word))
    return _ROLES.get(word) or next(english, None)


LABELS = _keys(
    """points possible, possible points, points, max points, maximum points, max score, out of,
    due date, weight, total, totals, subtotal, grand total, class total, average, class average,
    overall average, group average, overall total, class mean, overall mean, median, maximum,
    minimum, count, standard deviation, std dev, totaal, gemiddelde, punten, datum, Summe, Gesamt,
    Durchschnitt, Mittelwert, Gesamtmittelwert, Punkte, moyenne, moyenne générale, moyenne globale,
    moyenne de la classe, fecha, puntos, promedio, promedio general, pontos, totale, punti, poäng,
    medelvärde, summa, gennemsnit, gjennomsnitt, keskiarvo, yhteensä, średnia, razem, punkty,
    průměr, celkem, átlag, összesen, toplam, ortalama, итого, всего, среднее, общее среднее,
    средний балл, дата, баллы, σύνολο, 合計, 合计, 平均, 平均分, 합계, 평균"""
)
"""What a gradebook has in place of a name, in a row about the marks."""

LABELS_OR_NAMES = _keys("date, data, mean, max, min, sum, suma, media, mode, range")

REMARK = re.compile(
    r"#\D|sep=|(exported|generated|printed|downloaded|created|last updated)\b"
    r"|(class|section|group|lab|period|year|term|page|total|klas|groep|klasse|gruppe|classe|groupe"
    r"|grupo|turma|класс|группа)\b[\s:]+(\w{0,6}\d|\w$)|\d+ (students|people|rows|records)$|.*:$",
    re.IGNORECASE,
)
"""A line of text among the rows: a title, a section's name or a footer."""
