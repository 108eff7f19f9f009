"""Opens an HDF5 file that holds all its own data, as S-102 or BAG."""

from typing import Any

import h5py

from ukc.errors import bad_input, quoted
from ukc.surveys.grids.bag import Bag
from ukc.surveys.grids.s102 import S102, text_of
from ukc.surveys.grids.scanning import Grid
from ukc.surveys.request import Stated
from ukc.surveys.sources import File


def grid_in_hdf5(file: File, stated: Stated) -> Grid:
    try:
        content = h5py.File(file.path, "r")
    except OSError:
        raise bad_input("This HDF5 file is cut short or damaged.", "Fetch it again.", file.label) from None
    _check_holds_its_own_data(content, file)
    product = text_of(content.attrs.get("productSpecification", ""))
    try:
        if "BAG_root" in content:
            return Bag(file, stated, content["BAG_root"])
        if "S-102" in product.upper():
            return S102(file, stated, content)
    except (KeyError, ValueError, TypeError, IndexError) as error:
        cause = f"This file lacks a part that its format requires, or has it wrong: {str(error)[:200]}."
        raise bad_input(cause, "Fetch or export it again.", file.label) from None
    cause = f"This HDF5 file is neither S-102 nor BAG{f', but {quoted(product)}' if product else ''}."
    raise bad_input(cause, "Name a survey of depths.", file.label)


def _check_holds_its_own_data(content: Any, file: File) -> None:
    def refers_elsewhere(name: str, link: Any) -> str | None:
        if isinstance(link, h5py.SoftLink):
            return None  # what it leads to is visited too
        if not isinstance(link, h5py.HardLink):
            return name
        part = content[name]
        return name if isinstance(part, h5py.Dataset) and (part.is_virtual or part.external) else None

    if name := content.visititems_links(refers_elsewhere):
        cause = f"Its part {quoted(name)} refers to another file. ukc follows no such reference."
        raise bad_input(cause, "Have it exported as one file that holds all its data.", file.label)
