"""One download, tried again where that may help."""

from collections.abc import Callable
from http.client import HTTPException
from pathlib import Path
from time import sleep
from typing import TypeVar
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from sysqaly.errors import InputError
from sysqaly.sensitivity import Track

T = TypeVar("T")

WAITS = (1.0, 4.0, 10.0)
"""Seconds before each further try, unless the server asks for a wait of its own."""
_LONGEST_WAIT, _TIMEOUT = 120, 30
_PIECE, _MOST_BYTES = 2**20, 2**31


class Garbled(Exception):
    """The reply is not what was asked for, but another try may be."""


def download(address: str, path: Path, read: Callable[[Path], T], track: Track) -> T:
    """What `read` makes of the reply, which is saved at `path`. It may raise `Garbled`."""
    for wait in (*WAITS, None):
        try:
            _save(address, path, track)
            return read(path)
        except HTTPError as error:
            cause = f"the server answered {error.code} ({error.reason})"
            asked = error.headers.get("Retry-After", "")
            error.close()
            if error.code not in (408, 429) and error.code < 500:
                break
            if wait is not None and asked.isdecimal():
                wait = int(asked) if int(asked) <= _LONGEST_WAIT else None
        except Garbled as error:
            cause = str(error)
        except (OSError, HTTPException) as error:
            cause = f"the transfer failed ({getattr(error, 'reason', error)})"
        if wait is None:
            break
        sleep(wait)
    raise InputError(f"{address}: {cause}.")


def _save(address: str, path: Path, track: Track) -> None:
    request = Request(address, headers={"User-Agent": "sysqaly"})
    with urlopen(request, timeout=_TIMEOUT) as reply, path.open("wb") as file:
        promised = reply.length
        for _ in track(range(min(promised or _MOST_BYTES, _MOST_BYTES) // _PIECE + 1), path.name):
            if not file.write(reply.read(_PIECE)):
                break
        if file.tell() > _MOST_BYTES:
            raise InputError(f"{address}: the reply is over the limit of {_MOST_BYTES:,} bytes.")
        if promised and file.tell() < promised:
            raise Garbled(f"the download was cut off after {file.tell():,} of {promised:,} bytes")
    with path.open("rb") as file:
        if file.read(100).lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
            raise Garbled("the server sent a web page, and not the data")
