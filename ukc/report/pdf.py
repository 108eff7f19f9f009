"""Renders a document as a PDF with Typst. Text reaches Typst as JSON, never as markup."""

import json
import os
import re
import threading
from dataclasses import asdict
from functools import cache

import typst

from ukc.errors import bad_input
from ukc.reading.text import MEGABYTE, decode, read_file
from ukc.report.html import TEMPLATES, Letterhead
from ukc.report.layout import Document

_TEMPLATE = "report.typ"
_MISSING_GLYPH = "could not be displayed"
_one_at_a_time = threading.Lock()


@cache
def _compiler(system_fonts: bool, font_folder: str | None) -> typst.Compiler:
    fonts = typst.Fonts(include_system_fonts=system_fonts, font_paths=[font_folder] if font_folder else [])
    return typst.Compiler(root=TEMPLATES, font_paths=fonts)


def render_pdf(document: Document, letterhead: Letterhead) -> bytes:
    own = letterhead.templates and letterhead.templates / _TEMPLATE
    template = own if own and own.is_file() else TEMPLATES / _TEMPLATE
    source = decode(read_file(template, MEGABYTE), str(template)).encode()
    logo = letterhead.logo_image()
    inputs = {"report": json.dumps(asdict(document)), "logo": json.dumps(list(logo[1]) if logo else None)}
    # Searching the computer's fonts is slow, so only when those that come with Typst will not do.
    for system_fonts in (False, True):
        try:
            with _one_at_a_time:
                # For PDF/A, Typst refuses a character that no font has, where it would otherwise draw an empty box.
                compiler = _compiler(system_fonts, os.environ.get("UKC_FONTS"))
                pdf = compiler.compile(source, format="pdf", sys_inputs=inputs, pdf_standards="a-3b", pdf_tags=False)
        except typst.TypstError as error:
            failure = error.message
        else:
            assert isinstance(pdf, bytes)
            return pdf
    if _MISSING_GLYPH in failure or "font" in failure:
        letters = "".join(dict.fromkeys(re.findall(r'the text `?"(.*?)"', failure)))
        raise bad_input(
            f"No font on this computer can print {letters or 'some of the text'} in the PDF, so nothing was stored.",
            "Install a font for that script, name a folder of fonts in UKC_FONTS, "
            "or leave out the PDF with the option 'pdf'.",
        )
    culprit = letterhead.logo if "image" in failure or "SVG" in failure else template
    raise bad_input(
        f"The PDF cannot be made: {failure}.", "Correct this file, or leave out the PDF with the option 'pdf'.", culprit
    )
