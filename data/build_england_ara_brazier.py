"""Rebuild england-ara-brazier.csv from the regression in Ara and Brazier (2010)."""

from pathlib import Path


def hrqol(age: float, male: bool) -> float:
    return 0.9508566 + 0.0212126 * male - 0.0002587 * age - 0.0000332 * age**2


def table() -> str:
    """At mid-year of age, and at 16 for anyone younger."""
    ages = {"0-15": 16.0} | {str(age): age + 0.5 for age in range(16, 100)} | {"100+": 100.5}
    rows = [
        f"{label},{hrqol(age, False):.7f},{hrqol(age, True):.7f}" for label, age in ages.items()
    ]
    return "\n".join(["age,female,male", *rows, ""])


if __name__ == "__main__":
    Path(__file__).with_name("england-ara-brazier.csv").write_bytes(table().encode())
