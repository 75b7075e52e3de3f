"""The usual titles of a roster's columns, best first, as `key` spells them."""

import re
import unicodedata


def key(title: str) -> str:
    """Nothing but its letters and digits, without case or accents."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", title)).casefold()


def _keys(titles: str) -> tuple[str, ...]:
    return tuple(map(key, titles.split(",")))


# The order decides the ids, so a new title goes into one of the OTHER lists, which come last.
_IDS = _keys(
    "student id, student number, student no, student id number, id number, id, sid,"
    "matriculation number, matriculation, matric no, registration number, candidate number,"
    "sis user id, org defined id, user id, uid, net id, username, login, login id, sis login id,"
    "identifier"
)
_EMAILS = _keys("email, email address, student email, mail")
_OTHER_IDS = _keys(
    "Matrikelnummer, Matrikelnr, ID-Nummer, Numéro d'étudiant, Numéro étudiant,"
    "Numéro d'identification, Número de ID, Matrícula, Identifikačné číslo, ID číslo, 学籍番号,"
    "学生番号, IDナンバー, Identifiant, Identificador, Identifikátor, Anmeldename, Benutzername,"
    "Nom d'utilisateur, Nombre de usuario, Používateľské meno, Prihlasovacie meno, ユーザ名"
)
_OTHER_EMAILS = _keys(
    "E-Mail-Adresse, Adresse de courriel, Courriel, Dirección de correo, Correo electrónico,"
    "E-mailová adresa, メールアドレス"
)
IDS, EMAILS = _IDS + _OTHER_IDS, _EMAILS + _OTHER_EMAILS
FOR_IDS = _IDS + _EMAILS + _OTHER_IDS
NAMES = _keys(
    "full name, student name, display name, name, student, Vollständiger Name, Nom complet, Nom,"
    "Nombre completo, Nombre, Celé meno, Meno a priezvisko, Meno, 氏名, フルネーム, 名前"
)
FIRST_NAMES = _keys(
    "first name, given name, forename, first names, given names, first, Vorname, Prénom,"
    "Krstné meno, 名"
)
LAST_NAMES = _keys(
    "last name, surname, family name, last, Nachname, Familienname, Nom de famille, Apellidos,"
    "Apellido, Priezvisko, 姓"
)
KNOWN = {*IDS, *EMAILS, *NAMES, *FIRST_NAMES, *LAST_NAMES}
NOT_PERSONAL = _keys(
    "section, group, groups, team, status, role, institution, department, major, program,"
    "programme, course, city, country, tutor, note, notes, comment, comments, grade, mark, score,"
    "phone, year, room"
)
