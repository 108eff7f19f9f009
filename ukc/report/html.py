"""Renders a document as one HTML file that needs no network."""

import base64
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment

import ukc_templates
from ukc.errors import bad_input
from ukc.reading.stored_files import AnyPath
from ukc.reading.text import MEGABYTE, decode, read_file
from ukc.report.layout import Document

TEMPLATES = Path(ukc_templates.__file__).parent
LARGEST_LOGO = MEGABYTE // 2


@dataclass(frozen=True)
class Letterhead:
    logo: AnyPath | None = None
    templates: AnyPath | None = None

    def logo_image(self) -> tuple[str, bytes] | None:
        """Its media type and bytes."""
        if self.logo is None:
            return None
        content = read_file(self.logo, LARGEST_LOGO)
        for kind, mark in (("png", rb"\x89PNG"), ("jpeg", rb"\xff\xd8\xff"), ("svg+xml", rb"(?s).{0,2000}<svg")):
            if re.match(mark, content):
                return f"image/{kind}", content
        raise bad_input("This logo is not a PNG, JPEG or SVG.", "Save it as one of those.", self.logo)


@lru_cache(maxsize=8)
def environment(overrides: AnyPath | None = None) -> jinja2.Environment:
    """A port's template replaces ukc's of the same name, and can extend it as "ukc/NAME"."""
    own = jinja2.FileSystemLoader(TEMPLATES)
    loaders: list[jinja2.BaseLoader] = [own, jinja2.PrefixLoader({"ukc": own})]
    if overrides:
        loaders.insert(0, jinja2.FunctionLoader(lambda name: _override(overrides / name)))
    kind = SandboxedEnvironment if overrides else jinja2.Environment
    return kind(
        loader=jinja2.ChoiceLoader(loaders),
        cache_size=0 if overrides else 50,  # so that a running desk sees a changed template
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _override(path: AnyPath) -> str | None:
    return decode(read_file(path, MEGABYTE), str(path)) if path.is_file() else None


def render_html(document: Document, letterhead: Letterhead) -> bytes:
    image = letterhead.logo_image()
    logo = image and f"data:{image[0]};base64,{base64.b64encode(image[1]).decode()}"
    try:
        page = environment(letterhead.templates).get_template("report.html").render(report=document, logo=logo)
    except (jinja2.TemplateError, RecursionError, ArithmeticError, TypeError) as error:
        if letterhead.templates is None:
            raise
        where = letterhead.templates / (getattr(error, "name", None) or "report.html")
        fix = "Correct it, or remove it to use ukc's own."
        raise bad_input(f"This template cannot be used: {error}.", fix, where, getattr(error, "lineno", None)) from None
    return page.encode() + b"\n"
