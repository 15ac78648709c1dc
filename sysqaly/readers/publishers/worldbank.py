"""The World Bank's World Development Indicators."""

from sysqaly.inputs import Source
from sysqaly.readers.options import Request
from sysqaly.readers.publishers import Table, headings
from sysqaly.readers.table import Book
from sysqaly.readers.vocabulary import Role

SOURCE = Source(
    "World Bank, World Development Indicators", "https://data.worldbank.org", "CC BY 4.0"
)
_ROLES: dict[str, Role] = {"indicator code": "ignore", "series code": "ignore"}


def tables(book: Book, request: Request) -> list[Table]:
    sheet = book.sheets[0]
    names = headings(sheet, 4)
    if not ({"country name", "country code"} <= names and names & _ROLES.keys()):
        return []
    decimal = "." if sheet.delimiter == "," else None
    return [Table(sheet, source=SOURCE, roles=_ROLES, decimal=decimal)]  # type: ignore[arg-type]
