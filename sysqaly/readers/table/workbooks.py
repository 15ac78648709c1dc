"""Excel and OpenDocument workbooks."""

import io
import posixpath
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from sysqaly.errors import InputError
from sysqaly.readers.table import limits
from sysqaly.readers.table.sheet import Needle, Row, Sheet


def is_workbook(archive: ZipFile) -> bool:
    return not {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}.isdisjoint(archive.namelist())


def workbook_sheets(name: str, content: bytes) -> list[Sheet]:
    archive = ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    if archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check(name, unpacked, limits.WORKBOOK_BYTES, "bytes unpacked")
        if "content.xml" in archive.namelist():
            _check_repeats(name, archive.read("content.xml"))
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except CalamineError as error:
        raise _unreadable(name, error) from None

    @cache
    def load(sheet: str) -> list[list[Any]]:
        if archive and "xl/workbook.xml" in archive.namelist():
            _check_extent(f"{name}, sheet '{sheet}'", archive, sheet)
        try:
            return workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
        except CalamineError as error:
            raise _unreadable(f"{name}, sheet '{sheet}'", error) from None

    def rows(sheet: str, needle: Needle | None) -> Iterator[Row]:
        return enumerate(load(sheet), start=1)

    return [
        Sheet(name, sheet.name, partial(rows, sheet.name))
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _unreadable(place: str, error: Exception) -> InputError:
    return InputError(
        f"{place}: the workbook is damaged or has a password ({error}). "
        "Download it again, or open it and save a copy."
    )


def _check_extent(place: str, archive: ZipFile, sheet: str) -> None:
    """One stray cell in a far corner would have the whole rectangle held in memory."""
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    entry = next(entry for entry in sheets if entry.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    xml = archive.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    if not re.search(rb' r="(?:[A-Z]{3}\d|[A-Z]+\d{5})', xml):
        return  # under 10,000 rows and 703 columns
    width = height = 0
    for cell in re.finditer(rb' r="([A-Z]+)(\d+)"[^>/]*>', xml):  # formatted blanks end in "/>"
        column = sum(26**i * (letter - 64) for i, letter in enumerate(reversed(cell[1])))
        width, height = max(width, column), max(height, int(cell[2]))
    limits.check(place, width * height, limits.SHEET_CELLS, "cells")


def _check_repeats(place: str, xml: bytes) -> None:
    """OpenDocument abbreviates runs of rows and columns, so a small file can hold a vast grid."""
    if not re.search(rb'repeated="\d{5}', xml):
        return
    tags = rb"<table:(table|table-row|table-cell)\b(?!-)([^>]*)>"
    row = column = width = 0
    for tag, attributes in (found.groups() for found in re.finditer(tags, xml)):
        repeated = re.search(rb'repeated="(\d+)"', attributes)
        count = int(repeated[1]) if repeated else 1
        if tag == b"table":
            row = width = 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in attributes:
                width = max(width, column)
                limits.check(place, row * width, limits.SHEET_CELLS, "cells")
