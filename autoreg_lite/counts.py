"""Read molecule counts, one per cell, from a user's file."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import islice, pairwise
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from .layout import ID_NAME, Layout, find_layout
from .tables import SAMPLE_ROWS, Row, Source, is_label, is_missing, is_number, read_table

Column = str | int

_MAX_COUNT = np.iinfo(np.int64).max
_DECIMAL = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?")
_MAYBE_THOUSANDS = re.compile(r"\+?[1-9]\d{0,2}([.,]\d{3})+")
_COUNT_NAME = re.compile(r"count|rna|protein|molecule|cop(y|ies)|spots|transcript")
_VALUE_NAME = re.compile(r"values?|bins?([ _.].*)?")
_FREQUENCY_NAME = re.compile(
    r"freq(uency|uencies)?|occurrences|prob(ability)?|pmf|proportion|density"
    r"|((n|no|num|number|#|fraction|%)[ _.]*(of[ _.])?)?cells"
)
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|avg|median|sd|std|stdev|sem):?")


class AmbiguousColumnError(ValueError):
    """The file does not say which column to read. Each of `choices` is a valid `column`."""

    def __init__(self, message: str, choices: Sequence[Column] = ()) -> None:
        super().__init__(message)
        self.choices = list(choices)


class LeftOutCellsWarning(UserWarning):
    """Some cells had no count and were left out."""


def read_counts(
    source: Source,
    column: Column | None = None,
    *,
    where: Mapping[str, object] | Mapping[Column, object] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> NDArray[np.int64]:
    """Read one count per cell from a CSV, TSV or plain-text file.

    Parameters
    ----------
    source : str, Path, bytes or memoryview
        A path, or the file's contents. At most 10 MB and 500,000 lines.
    column : str or int, optional
        A name in any letter case, or a position: 1 is the file's first column, even
        if that is an index. Not needed when only one column can hold the counts.
    where : dict, optional
        Keep only the rows with these values, as in ``{"experiment": "O3_10ngmL"}``.
    header : bool, optional
        Whether the columns have a row of names. Detected by default.
    delimiter : str, optional
        The character between columns; ``" "`` is any white space. Detected by default.
    decimal : {".", ","}, optional
        The decimal mark; the other then groups thousands. Needed only for ``1,234``.
    encoding : str, optional
        Needed only for names in a legacy code page other than Windows-1252.

    Returns
    -------
    counts : ndarray of int64, shape (cells,)
        In the order of the file.

    Raises
    ------
    AmbiguousColumnError
        If `column` is needed. Its ``choices`` lists the candidates.
    ValueError
        If the file is not a table of counts; the message names the line or the cause.
    OSError
        If the path cannot be opened.

    Warns
    -----
    LeftOutCellsWarning
        Once, counting the empty and NA cells and a last row that is cut short.
    UserWarning
        If the header is in doubt, or the last count may be a total.

    Examples
    --------
    >>> read_counts(b"cell,Rest\\n1,34\\n2,91\\n")
    array([34, 91])
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}.")
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r'):
        raise ValueError(f"delimiter must be one character, such as ';', not {delimiter!r}.")
    if not isinstance(where, Mapping | None):
        raise TypeError(f"where must be a dict, such as {{'strain': 'A'}}, not {where!r}.")

    layout = find_layout(read_table(source, delimiter, encoding), header, delimiter is not None)
    if column is None and not where:
        layout = _single_row_as_column(layout)
    names, rows = layout.names, layout.rows
    group_columns = set()
    for key, value in (where or {}).items():
        group_column = _find_column(layout, key)
        rows = _rows_in_group(rows, group_column, key, value)
        group_columns.add(group_column)

    _refuse_summary_row(rows)
    numeric = _numeric_columns(names, rows, group_columns)
    _refuse_histogram(names, numeric)
    position = _choose_column(names, numeric) if column is None else _find_column(layout, column)
    counts, missing_lines = _parse_column(rows, position, decimal)

    header_doubt = "" if isinstance(column, str) else layout.doubt  # a found name settles it
    for doubt in filter(None, (header_doubt, _doubt_about_total(counts))):
        warnings.warn(doubt, stacklevel=2)
    if missing_lines or layout.cut_short:
        warnings.warn(_left_out(missing_lines, layout.cut_short, len(counts)), stacklevel=2)
    return np.array(counts, dtype=np.int64)


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _listed(values: Sequence[object], limit: int = 12) -> str:
    more = f" and {len(values) - limit:,} more" if len(values) > limit else ""
    return ", ".join(map(_shown, values[:limit])) + more


def _single_row_as_column(layout: Layout) -> Layout:
    if len(layout.rows) > 1 or layout.cut_short or any(layout.names[1:]) or len(layout.names) < 3:
        return layout
    line, cells, _ = layout.rows[0]
    name = cells[0] if is_label(cells[0]) else ""
    return Layout([name], [Row(line, [cell]) for cell in cells[bool(name) : len(layout.names)]])


def _column_keys(names: list[str]) -> list[Column]:
    """How to ask for each column: by name, or by position if the name is absent or shared."""
    uses = Counter(names)
    return [name if name and uses[name] == 1 else i + 1 for i, name in enumerate(names)]


def _find_column(layout: Layout, column: Column) -> int:
    names = layout.names
    if isinstance(column, str):
        matches = [i for i, name in enumerate(names) if name and name == column] or [
            i for i, name in enumerate(names) if name and _folded(name) == _folded(column)
        ]
    elif isinstance(column, Integral) and not isinstance(column, bool):
        matches = [int(column) - 1] if 1 <= column <= len(names) else []
    else:
        raise TypeError(f"A column is a name or a position from 1, not {column!r}.")
    if len(matches) == 1:
        return matches[0]
    keys = _column_keys(names)
    if matches:
        choices = [keys[i] for i in matches]
        raise AmbiguousColumnError(
            f"Several columns are called {column!r}. Choose one of: {_listed(choices)}.", choices
        )
    message = f"There is no column {column!r}. Choose from {_listed(keys)} (positions start at 1)."
    if not any(names):
        message += " No header with one name per column was found."
    elif layout.doubt:
        message += f" {layout.doubt}"
    elif not all(name.isascii() for name in names):
        message += " If the names look garbled, pass encoding=, such as 'cp1251'."
    raise ValueError(message)


def _rows_in_group(rows: list[Row], position: int, key: Column, value: object) -> list[Row]:
    groups = list(dict.fromkeys(row.cells[position] for row in rows))
    wanted = str(value)
    number = _number(wanted)
    if isinstance(value, str) and wanted in groups:
        matches = {wanted}
    elif number is not None:  # 10 finds "10.0"
        matches = {group for group in groups if _number(group) == number}
    else:
        matches = {group for group in groups if _folded(group) == _folded(wanted)}
    if not matches:
        raise ValueError(f"No row has {value!r} in column {key!r}. Choose from {_listed(groups)}.")
    return [row for row in rows if row.cells[position] in matches]


def _refuse_summary_row(rows: list[Row]) -> None:
    for row in rows[-5:]:
        for position, cell in enumerate(row.cells):
            # A word that recurs down its column names a group, as in "total" RNA.
            if _SUMMARY.fullmatch(cell.casefold()) and (
                sum(cell in other.cells[position : position + 1] for other in rows) == 1 < len(rows)
            ):
                raise ValueError(
                    f"Line {row.line} is a summary ({cell!r}), not a cell. "
                    "Delete it, or put # in front."
                )


def _numeric_columns(names: list[str], rows: list[Row], skip: set[int]) -> dict[int, list[str]]:
    """The first values of each column that holds numbers and is not an index, by position."""
    numeric = {}
    for position in range(len(names)):
        present = (row.cells[position] for row in rows if not is_missing(row.cells[position]))
        cells = list(islice(present, SAMPLE_ROWS))
        # A named column with no values stays: it may be the one that was meant.
        if position not in skip and (any(map(is_number, cells)) or names[position] and not cells):
            numeric[position] = cells
    for position, cells in list(numeric.items()):
        unnamed_first = position == 0 and not names[0] and any(names) and _increases(cells)
        if len(names) > 1 and (unnamed_first or ID_NAME.fullmatch(names[position])):
            del numeric[position]
    return numeric


def _increases(cells: list[str]) -> bool:
    numbers = [number for number in map(_number, cells) if number is not None]
    return all(a < b for a, b in pairwise(numbers))


def _refuse_histogram(names: list[str], numeric: dict[int, list[str]]) -> None:
    if len(numeric) < 2:
        return
    first, *others = numeric
    values = numeric[first]
    if len(set(values)) == len(values) > 1:
        heading = _folded(names[first])
        lists_values = _VALUE_NAME.fullmatch(heading) or (
            _COUNT_NAME.search(heading) and len(values) > 2 and _increases(values)
        )
        for other in others:
            name = _folded(names[other])
            if _FREQUENCY_NAME.fullmatch(name) or lists_values and name in ("count", "counts", "n"):
                raise ValueError(
                    f"The file looks like a histogram, with frequencies in {names[other]!r}. Give "
                    "one row per cell, as np.repeat(values, frequencies) does, or rename that "
                    "column if it holds something else."
                )


def _choose_column(names: list[str], numeric: dict[int, list[str]]) -> int:
    if len(numeric) == 1:
        return next(iter(numeric))
    keys = _column_keys(names)
    # Mostly whole, not all: one typo must not hand the choice to another column.
    whole = [i for i, cells in numeric.items() if 2 * sum(map(_looks_whole, cells)) >= len(cells)]
    if not whole:
        raise ValueError(
            f"None of the columns {_listed(keys)} holds counts. "
            "Give whole numbers of molecules, or pass column= to see the line at fault."
        )
    if [i for i in numeric if _COUNT_NAME.search(_folded(names[i]))] == whole[:1] == whole:
        return whole[0]
    choices = [keys[i] for i in whole]
    message = f"Which column holds the counts? Pass column= with one of: {_listed(choices)}."
    if len(whole) == 2 and len(numeric[whole[0]]) > 2 and _increases(numeric[whole[0]]):
        message += " If this is a histogram of values and frequencies, give one row per cell."
    raise AmbiguousColumnError(message, choices)


def _looks_whole(cell: str) -> bool:
    number = _number(cell)
    is_whole = number is not None and number == number.to_integral_value()
    return is_whole or _MAYBE_THOUSANDS.fullmatch(cell) is not None


def _number(cell: str, decimal: str | None = None) -> Decimal | None:
    """The exact value of a cell, where a float would round."""
    groupers = "'’\xa0\u202f" + {".": ",", ",": ".", None: ""}[decimal]
    if grouped := re.fullmatch(rf"(\+?[1-9]\d{{0,2}}(?:[{groupers}]\d{{3}})+)([.,]\d*)?", cell):
        cell = re.sub(r"\D", "", grouped[1]) + (grouped[2] or "")
    if decimal and any(mark in cell for mark in groupers):
        return None
    cell = cell.replace(",", ".").replace("−", "-")
    return Decimal(cell) if _DECIMAL.fullmatch(cell) else None


def _evident_decimal(cells: Sequence[str]) -> str | None:
    """The mark in values such as 0.000 or 12.0, provided that every value has it."""
    for mark in ".,":
        if all(mark in cell for cell in cells) and not all(map(_MAYBE_THOUSANDS.fullmatch, cells)):
            return mark
    return None


def _count(cell: str, line: int, decimal: str | None) -> int:
    number = _number(cell, decimal)
    if decimal is None and _MAYBE_THOUSANDS.fullmatch(cell):
        problem = "may be thousands or a decimal. Pass the decimal mark: decimal='.' or decimal=','"
    elif number is None:
        problem = "is not a number. Correct it, write NA, or put # in front of the line"
    elif number < 0:
        problem = "is negative. A count is 0 or more; write NA for a missing one"
    elif number > _MAX_COUNT:
        problem = "is too large for a count. Check the column"
    elif number != number.to_integral_value():
        problem = "is not a whole number. Give raw counts, not intensities or normalised values"
        if "," in cell:
            problem += ", or add a header row if the comma separates two columns"
    else:
        return int(number)
    raise ValueError(f"Line {line}: {_shown(cell)} {problem}.")


def _parse_column(
    rows: list[Row], position: int, decimal: str | None
) -> tuple[list[int], list[int]]:
    """The counts, and the lines that have none."""
    present = [row for row in rows if not is_missing(row.cells[position])]
    if not present:
        raise ValueError(f"Column {position + 1} is all empty or NA. Choose another column.")
    cells = [row.cells[position] for row in present]
    decimal = decimal or _evident_decimal(cells)
    values: dict[str, int] = {}
    for row, cell in zip(present, cells, strict=True):
        if cell not in values:
            values[cell] = _count(cell, row.line, decimal)
    missing_lines = [row.line for row in rows if row.cells[position] not in values]
    return [values[cell] for cell in cells], missing_lines


def _doubt_about_total(counts: list[int]) -> str:
    *others, last = counts
    # Among few or small counts, the match is too often chance.
    if last == sum(others) >= 20 and sum(map(bool, others)) >= 3:
        return f"The last count, {last}, is the sum of all the others. If it is a total, delete it."
    return ""


def _left_out(missing_lines: list[int], cut_short: Row | None, kept: int) -> LeftOutCellsWarning:
    reasons = []
    if missing_lines:
        reasons.append(f"{len(missing_lines):,} empty or NA (line {_listed(missing_lines, 5)})")
    if cut_short:
        reasons.append(f"a last row cut short (line {cut_short.line})")
    left_out = len(missing_lines) + bool(cut_short)
    return LeftOutCellsWarning(
        f"Left out {left_out:,} of {left_out + kept:,} cells: {' and '.join(reasons)}."
    )
