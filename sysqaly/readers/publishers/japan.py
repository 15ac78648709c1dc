"""The Statistics Bureau of Japan's historical population by single years of age."""

from sysqaly.inputs import Source
from sysqaly.readers.options import Request
from sysqaly.readers.publishers import Table
from sysqaly.readers.table import Book
from sysqaly.readers.vocabulary import Facts


def tables(book: Book, request: Request) -> list[Table]:
    sheet = book.sheets[0]
    if "年齢各歳,男女別人口" not in sheet.top(2):
        return []
    return [
        Table(
            sheet,
            Facts(area="Japan", measure="population"),
            Source("Statistics Bureau of Japan, population by single years of age and sex"),
            until="再掲|(?i:regrouped)",
            total_has_unknown=True,
        )
    ]
