"""The code page of a table that is not Unicode and does not name one."""

import re
import warnings
from pathlib import Path
from typing import NamedTuple

from sthts.errors import InputError
from sthts.tables.files import decode, marked_encoding, unmarked_utf16
from sthts.tables.options import OptionNeededError

_UNREADABLE = "\ufffd"
_WESTERN = "cp1252"
_CODE_PAGES = {
    _WESTERN: "Western",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
    "cp932": "Japanese",
    "euc_jis_2004": "Japanese",
    "cp949": "Korean",
    "cp1251": "Cyrillic",
    "koi8-r": "Cyrillic",
    "cp866": "Cyrillic",
    "cp1253": "Greek",
    "cp1256": "Arabic",
}
# A few names give chardet little confidence in anything, so its lead over the next reading decides.
_LEAST_LEAD = 0.025
_LEAST_RATIO = 1.5
_LEAST_BYTES = 4  # beyond ASCII
# Read as Western text, other scripts show rare signs, or accented letters and signs side by side.
_NOT_WESTERN = re.compile(r"[\ufffdƒˆ¤¦¨¬¯¸¶]|[¡-ÿ]{2}")
_WESTERN_PAIRS = re.compile(
    r"(?<=[a-z])[ß-ÿ]{2}|[À-ÿ][ß-ÿ](?=[a-z])|Ç[ÃÕ]|[ÖÜ]ß|[²³]·|«|»", re.ASCII
)
_BOX_DRAWING = re.compile(r"[\u2500-\u259f]")  # what the older Cyrillic pages make of other text


class _Decoding(NamedTuple):
    encoding: str
    confidence: float
    text: str


def decode_table(data: bytes, path: Path, encoding: str | None) -> tuple[str, InputError | None]:
    """The text, and the error to raise if its code page is in doubt and turns out to matter."""
    if encoding or marked_encoding(data) or unmarked_utf16(data) or _decoded(data, "utf-8"):
        return decode(data, path, encoding), None
    if not data:
        return "", None

    as_utf8 = data.decode("utf-8", errors="replace")
    if _is_mostly_utf8(as_utf8):
        line = as_utf8.count("\n", 0, as_utf8.index(_UNREADABLE)) + 1
        message = f"{path} is UTF-8 but for some characters, first in line {line}. Retype them."
        return as_utf8, InputError(message)

    sample = _words_beyond_ascii(data)
    readings = _readings(sample, data)
    is_clear = _has_clear_winner(readings, sample)
    if is_clear and readings[0].encoding != _WESTERN:
        found = readings[0].encoding
        warnings.warn(
            f"{path} is not UTF-8 and was read as {found} ({_CODE_PAGES[found]}). "
            "If names look wrong, save it as UTF-8 or set its encoding.",
            stacklevel=1,
        )
        return data.decode(found), None
    if is_clear or not readings or _looks_western(sample):
        return decode(data, path), None
    return data.decode(readings[0].encoding), _doubt(readings, path)


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _is_mostly_utf8(text: str) -> bool:
    """As when files were joined. In any one code page, a name would then be read in two ways."""
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return text.count(_UNREADABLE) <= beyond_ascii / 4


def _words_beyond_ascii(data: bytes) -> bytes:
    """Each such word once, so that neither numbers nor repetition sway the detection."""
    words = dict.fromkeys(word for word in re.split(rb'[\s,;"]+', data) if not word.isascii())
    return b",".join(list(words)[:1000])


def _readings(sample: bytes, data: bytes) -> list[_Decoding]:
    """The different texts that the sample may be, the likeliest first."""
    import chardet

    guesses = chardet.detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=_CODE_PAGES
    )
    confidence = {str(guess["encoding"]).lower(): guess["confidence"] for guess in guesses}
    readings: dict[str, _Decoding] = {}
    for encoding in sorted(_CODE_PAGES, key=lambda name: -confidence.get(name, 0.0)):
        text = _decoded(sample, encoding)
        if not text or text in readings or _BOX_DRAWING.search(text):
            continue
        if _decoded(data, encoding):
            readings[text] = _Decoding(encoding, confidence.get(encoding, 0.0), text)
    return list(readings.values())


def _has_clear_winner(readings: list[_Decoding], sample: bytes) -> bool:
    if len(readings) < 2 or sum(byte > 127 for byte in sample) < _LEAST_BYTES:
        return False
    best, second = readings[0].confidence, readings[1].confidence
    return best >= second + _LEAST_LEAD and best >= second * _LEAST_RATIO


def _looks_western(sample: bytes) -> bool:
    text = sample.decode(_WESTERN, errors="replace")
    words = text.split(",")
    western_words = [word for word in words if _is_western(word)]
    return len(western_words) >= len(words) / 2


def _is_western(word: str) -> bool:
    if re.search("[A-Za-z]", word):
        word = _WESTERN_PAIRS.sub("a", word)
    return _NOT_WESTERN.search(word) is None


def _doubt(readings: list[_Decoding], path: Path) -> OptionNeededError:
    shown = ", ".join(f"{reading.encoding} for {reading.text[:16]!r}" for reading in readings)
    message = (
        f"{path} is not UTF-8, and has too little text to tell its code page. "
        f"Save it as UTF-8, or set encoding to {shown}."
    )
    return OptionNeededError(message, "encoding", [reading.encoding for reading in readings])
