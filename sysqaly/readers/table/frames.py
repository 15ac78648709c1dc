"""Tables that already have named columns: pandas frames and Parquet files."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sysqaly.errors import InputError
from sysqaly.readers.table import limits
from sysqaly.readers.table.sheet import Needle, Row, Sheet
from sysqaly.readers.table.text import Opener


def frame_sheet(name: str, frame: pd.DataFrame) -> Sheet:
    """The header is row 0 (or ends there), so that the first row of data is row 1."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        names = [name or "" for name in frame.index.names]
        frame = frame.rename_axis(names).reset_index(allow_duplicates=True)
    levels = frame.columns.nlevels

    def rows(needle: Needle | None) -> Iterator[Row]:
        for level in range(levels):
            yield level + 1 - levels, list(frame.columns.get_level_values(level))
        cells = frame.astype(object).where(frame.notna(), None)
        yield from enumerate(map(list, cells.itertuples(index=False, name=None)), start=1)

    return Sheet(name, None, rows)


def parquet_sheet(name: str, opener: Opener) -> Sheet:
    def rows(needle: Needle | None) -> Iterator[Row]:
        import pyarrow as pa
        import pyarrow.compute as pc
        import pyarrow.parquet as pq

        try:
            with opener() as stream:
                file = pq.ParquetFile(stream)
                limits.check(name, file.metadata.num_rows, limits.ROWS, "rows")
                groups = map(file.metadata.row_group, range(file.num_row_groups))
                unpacked = sum(group.total_byte_size for group in groups)
                limits.check(name, unpacked, limits.TEXT_BYTES, "bytes unpacked")
                yield 0, ["" if c.startswith("__index") else c for c in file.schema_arrow.names]
                first = 1
                for batch in file.iter_batches(batch_size=8192):
                    numbers = np.arange(first, first := first + batch.num_rows)
                    if needle and file.metadata.num_rows > 50_000:
                        text = batch.column(needle.column).cast(pa.string())
                        keep = pc.match_substring(text, needle.text).fill_null(False)
                        batch, numbers = batch.filter(keep), numbers[np.asarray(keep)]
                    cells = zip(*(column.to_pylist() for column in batch.columns), strict=True)
                    yield from zip(numbers.tolist(), map(list, cells), strict=True)
        except (pa.ArrowException, OSError) as error:
            raise InputError(f"{name}: the Parquet file is damaged ({error}).") from None

    return Sheet(name, None, rows)
