"""The one error that a user's mistake raises, and helpers for wording it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """A fault in what the user supplied. The message names the place, the cause and the way out.

    Example:
        >>> import sysqaly
        >>> try:
        ...     sysqaly.Money(1e9, "pounds", 2022)
        ... except sysqaly.InputError as error:
        ...     print(error)
        'pounds' is not a currency code. Use three capitals, such as GBP or USD.
    """


def listing(items: Iterable[object], most: int = 12, last: str = "and") -> str:
    """`a, b and c`, cut short when there are many."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    if len(words) < 2:
        return "".join(words) or "none"
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """` Did you mean ...?` for the nearest known word, or nothing if none is near."""
    by_folded = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.6)
    return f" Did you mean `{by_folded[near[0]]}`?" if near else ""


def unknown(what: str, word: str, known: Iterable[str]) -> str:
    """The message for a name that is not one of the `known` ones."""
    known = list(known)
    choices = f" The choices are {listing(known, most=30)}." if known else ""
    return f"unknown {what} `{word}`.{suggestion(word, known)}{choices}"
