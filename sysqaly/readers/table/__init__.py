"""The shared table reader: any supported file or frame, as sheets of numbered rows."""

from sysqaly.readers.table.files import Readable, open_books
from sysqaly.readers.table.sheet import Book, Cell, Row, Sheet, clean, text_of

__all__ = ["Book", "Cell", "Readable", "Row", "Sheet", "clean", "open_books", "text_of"]
