"""XML with line numbers and without namespaces, since publishers do not keep to theirs. Entities are refused."""

import io
from dataclasses import dataclass, field
from typing import Any

from ukc.errors import bad_input

MOST_ELEMENTS = 1_000_000
DEEPEST_NESTING = 40


@dataclass(slots=True)
class Element:
    name: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def child(self, name: str) -> "Element | None":
        return next((each for each in self.children if each.name == name), None)


def read_elements(text: str, file: str) -> list[Element]:
    from xml.sax import ContentHandler, InputSource, SAXParseException

    from defusedxml import DefusedXmlException
    from defusedxml.expatreader import create_parser

    parser = create_parser()
    elements: list[Element] = []
    opened: list[tuple[Element, list[str]]] = []

    class Builder(ContentHandler):
        def startElement(self, name: str, attrs: Any) -> None:
            element = Element(name.rpartition(":")[2], dict(attrs), parser.getLineNumber())
            if len(elements) >= MOST_ELEMENTS or len(opened) >= DEEPEST_NESTING:
                limits = f"{MOST_ELEMENTS:,} elements or {DEEPEST_NESTING} levels"
                raise bad_input(
                    f"This XML has more than the limit of {limits}.", "Export a smaller part.", file, element.line
                )
            if opened:
                opened[-1][0].children.append(element)
            elements.append(element)
            opened.append((element, []))

        def characters(self, content: str) -> None:
            opened[-1][1].append(content)

        def endElement(self, name: str) -> None:
            element, pieces = opened.pop()
            element.text = "".join(pieces).strip()

    parser.setContentHandler(Builder())
    source = InputSource()
    # The declaration must come first. Blank lines above it go below it, so that line numbers hold.
    body = text.lstrip()
    source.setCharacterStream(
        io.StringIO(body.replace(">", ">" + "\n" * text.count("\n", 0, len(text) - len(body)), 1))
    )
    try:
        parser.parse(source)
    except SAXParseException as error:
        fix = "Export or download the file again."
        raise bad_input(f"This is not whole XML: {error.getMessage()}.", fix, file, error.getLineNumber()) from None
    except DefusedXmlException:
        cause = "This XML declares entities or refers to another file, which ukc does not follow."
        raise bad_input(cause, "Remove its DOCTYPE.", file, parser.getLineNumber()) from None
    return elements
