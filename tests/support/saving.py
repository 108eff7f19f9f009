"""Ways in which people save the same text."""

import io
import re

import openpyxl

ENCODINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "  \n\n")).encode(),
}


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def _rearranged(text, arrange):
    head, *rows = text.splitlines()
    return "\n".join([head, *arrange(rows)]).encode()


TABLES = ENCODINGS | {
    "semicolons": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";")).encode(),
    "tabs": lambda text: text.replace(",", "\t").encode(),
    "spaced": lambda text: text.replace(",", " , ").encode(),
    "quoted": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).encode(),
    "title": lambda text: f"Harbour office, printed 2 Jan 2027\n,,\n{text},,\n".encode(),
    "capitals": lambda text: (text.partition("\n")[0].upper() + "\n" + text.partition("\n")[2]).encode(),
    "unsorted": lambda text: _rearranged(text, reversed),
    "xlsx": lambda text: workbook(line.split(",") for line in text.splitlines()),
}
REPEATED_ROWS = {"repeated": lambda text: _rearranged(text, lambda rows: rows + rows[:2])}
