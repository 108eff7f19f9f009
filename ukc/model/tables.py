"""A policy's table of bounds, as it was written. The engine reads its cells, once it knows what they are bounds of."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.fields import FilePath, Name, OneOrMany, Word, YesNo, as_list

MOST_ROWS, MOST_COLUMNS = 500, 50


def _as_rows(given: Any) -> Any:
    """A row can also be written "32 m: 12.5 m"."""
    return [[head, *(as_list(cells) or ())] for head, cells in given.items()] if isinstance(given, dict) else given


class Table(Model):
    by: Annotated[list[Name], OneOrMany] = Field(
        min_length=1,
        max_length=2,
        description="the quantity of its rows, such as beam, and perhaps that of its columns",
    )
    columns: list[Word] = Field([], max_length=MOST_COLUMNS, description="by two quantities: the values of the second")
    rows: Annotated[list[list[Word]], BeforeValidator(_as_rows)] = Field(
        [], max_length=MOST_ROWS, description="each is a value of the first quantity, then its bounds; '-' for none"
    )
    file: FilePath | None = Field(None, description="in place of rows and columns: a CSV file beside the policy")
    unit: Name | None = Field(None, description="the unit of any bound that has none of its own")
    interpolate: YesNo = Field(False, description="true to interpolate, and not take the stricter neighbour")

    def check_shape(self) -> Conflicts:
        if not self.rows:
            if not self.file:
                yield Conflict((), "This table has no rows.", "Give 'rows:', or 'file:' with a CSV file.")
            return
        if (len(self.by) == 2) != bool(self.columns):
            cause = "A table has columns exactly when it goes by two quantities."
            yield Conflict(("by",), cause, "Give both quantities under 'by', and the second's values under 'columns'.")
            return
        wanted = len(self.columns) or 1
        for index, row in enumerate(self.rows):
            if len(row) != wanted + 1:
                cause = f"Row {index + 1} has {max(len(row) - 1, 0)} bounds, and the table has {wanted} to a row."
                yield Conflict(("rows", index), cause, "Give one for each column, with '-' where there is none.")
