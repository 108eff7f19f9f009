"""A link as a QR code."""

import io

import segno


def qr_code(link: str) -> str:
    """As SVG, with the white border that a scanner needs."""
    drawn = io.BytesIO()
    segno.make_qr(link, error="m").save(
        drawn, kind="svg", xmldecl=False, omitsize=True, light="#fff", svgclass=None, lineclass=None, nl=False
    )
    return drawn.getvalue().decode()
