"""The one place where a user's file becomes bytes or text."""

import codecs
import gzip
import zlib
from pathlib import Path

from qcyt.problem.errors import InputError

MAX_FILE_BYTES = 2**30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        if (size := path.stat().st_size) > limit:
            raise InputError(f"the file has {size:,} bytes, above the limit of {limit:,}")
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            chunks = []
            while chunk := file.read(2**24):
                chunks.append(chunk)
                if sum(map(len, chunks)) > limit:
                    raise InputError(f"the content is above the limit of {limit:,} bytes")
        return b"".join(chunks)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    raw = read_bytes(path, limit)
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8-sig")
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not {error.encoding}; save it as UTF-8") from None
