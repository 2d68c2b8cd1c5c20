"""From bytes to text, in whatever encoding the file was saved."""

import codecs
import re
import unicodedata

from ...errors import InputError
from ...text import plural
from .headers import ALIASES

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = ("cp1252", "mac_roman", "cp850", "cp1250")
OTHERS = ("gb18030", "big5", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256")
LETTERS = dict.fromkeys("àâæèêëîïòôõùû" + "ąćčěęłńřśšůźżžőű", 2) | dict.fromkeys(
    "áãäåçéíñóöøúüß", 3
)
"""The accented letters of European names, scored by how common they are."""
SIGNS = "€£°–—’‘“”„«»\xa0"


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """The file's text. A guess at a legacy encoding goes into `notes`."""
    chosen = encoding or _marked(content)
    try:
        text = content.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"encoding is {encoding!r}: give one such as utf-8 or cp1252.") from None
    except UnicodeError as error:
        if chosen or content.startswith(codecs.BOM_UTF8):
            raise InputError(f"The file is damaged or has another encoding ({error}).") from None
        text = content.decode("utf-8", "surrogateescape")
        strays = len(re.findall("[\udc80-\udcff]", text))
        if len(re.findall("[\x80-\ud7ff]", text)) > 2 * strays:
            text = re.sub("[\udc80-\udcff]", _as_western, text)
            notes.append(f"The file is UTF-8 but for {plural(strays, 'byte')}, read as cp1252.")
        else:
            text = content.decode(guess := _legacy(content))
            notes.append(f"Assumed the encoding {guess}; if names look wrong, give encoding=.")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(
            f"Line {line} has a NUL byte, so the file is not text: save it as CSV or XLSX."
        )
    return text


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _marked(content: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < len(head) / 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _legacy(content: bytes) -> str:
    """Statistical detection fails on short tables, so known headers and usual letters go first."""
    lines = (
        line for line in content[:2_000_000].splitlines()[:-1] or [content] if not line.isascii()
    )
    sample = b"\n".join(lines)[:200_000] or content[-200:]

    def fits(encoding: str) -> bool:
        try:
            content.decode(encoding)
        except UnicodeError:
            return False
        return True

    chinese = [word for words in ALIASES.values() for word in words if word >= "\u4e00"]
    for encoding in ("gb18030", "big5"):
        head = content[:4000].decode(encoding, "ignore")
        if sum(word in head for word in chinese) >= 2 and fits(encoding):
            return encoding

    western = [encoding for encoding in WESTERN if fits(encoding)]
    best = max(western, key=lambda encoding: _plausibility(sample.decode(encoding, "replace")))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs > sum(byte > 127 for byte in sample) / 2:  # Whole words are in another script.
        if _is_cyrillic(sample) and fits("cp1251"):
            return "cp1251"
        if _is_common_chinese(sample) and fits("gb18030"):
            return "gb18030"
        from charset_normalizer import from_bytes

        match = from_bytes(sample, cp_isolation=[e for e in OTHERS if fits(e)] or None).best()
        return match.encoding if match and fits(match.encoding) else best
    return best


def _is_cyrillic(sample: bytes) -> bool:
    """Whether nearly every word, read as cp1251, is capitalised as words are."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    word = re.compile(rb"[\xc0-\xdf\xa8]?[\xe0-\xff\xb8]+|[\xc0-\xdf\xa8]+")
    return sum(word.fullmatch(run) is not None for run in runs) >= 0.9 * len(runs)


def _is_common_chinese(sample: bytes) -> bool:
    """GB 2312 keeps its common characters on the lead bytes B0 to D7; Korean's stop at C8."""
    leads = [pair[0] for pair in re.findall(rb"[\x81-\xfe].", sample)]
    common = sum(0xB0 <= lead <= 0xD7 for lead in leads) >= 0.8 * len(leads)
    return common and (len(leads) < 200 or max(leads) > 0xC8)


def _plausibility(text: str) -> int:
    """How much the non-ASCII characters look like those of European names, where they stand."""
    score = 0
    for match in re.finditer(r"[^\x00-\x7f]", text):
        own, before, after = match[0], text[match.start() - 1], text[match.end() : match.end() + 1]
        if own.lower() in LETTERS:
            in_word = before.isalpha() or after.isalpha()
            score += LETTERS[own.lower()] * (in_word and not (own.isupper() and before.islower()))
        elif own in SIGNS:
            out_of_place = (
                after.isalpha() and (before.isalpha() or own in "€£°") and own not in "’\xa0"
            )
            score += 0 if out_of_place else 3
        elif unicodedata.category(own)[0] in "CS":
            score -= 1
    return score
