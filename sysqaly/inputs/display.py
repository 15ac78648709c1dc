"""How a table looks in a notebook."""

import pandas as pd


def html_table(frame: pd.DataFrame) -> str:
    """Its first and last rows, with whole amounts written out and never as 1.0e+07."""
    return frame.to_html(
        index=False,
        max_rows=12,
        max_cols=14,
        na_rep="",
        float_format=lambda value: f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}",
    )
