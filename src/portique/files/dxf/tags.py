"""A DXF file, however it was saved, as its tags: each a group code, and the place of a value that is read on demand.

ezdxf is not used here. It takes 40 µs to load an entity and 0.4 µs only to split off a tag, so it would be a minute
before a large drawing could be held to its limits.
"""

import codecs
import re
from contextlib import suppress
from functools import cache

import numpy as np

from portique.files.dxf.pieces import BATCH, decimals, distinct, windows
from portique.model.arrays import Floats, Ints
from portique.model.errors import ModelError
from portique.model.limits import LARGEST_DRAWING, MOST_TAGS, at_most, no_larger
from portique.model.progress import Progress

BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
READING = "Reading the drawing"
_CHUNK = 1 << 19  # bytes at a time
_CODES, _LONGEST = 1072, 2049  # DXF's own bounds of a group code, and of a text
_TEXT, _COUNTED = 0, -1  # sizes in a binary file: up to a zero byte, or as its first byte says
_TYPES = {
    "<f8": ((10, 60), (110, 150), (210, 240), (460, 470), (1010, 1060)),
    "<i2": ((60, 80), (170, 180), (270, 290), (370, 390), (400, 410), (1060, 1071)),
    "<i4": ((90, 100), (420, 430), (440, 460), (1071, 1072)),
    "<i8": ((160, 170),),
    "u1": ((290, 300),),
}
_TYPE = {code: np.dtype(kind) for kind, spans in _TYPES.items() for span in spans for code in range(*span)}
_SIZES = np.array([_TYPE[code].itemsize if code in _TYPE else _TEXT for code in range(_CODES)])
_SIZES[[*range(310, 320), 1004]] = _COUNTED
_RUN = 64  # tags of a binary file that one match steps over


class Tags:
    """`damage` says why the tags stop before the file does, if they do. That is no fault after the file's EOF."""

    def __init__(self, content: bytes, progress: Progress) -> None:
        no_larger(len(content), LARGEST_DRAWING)
        if re.match(rb"AC10\d\d", content):
            raise ModelError("This is a DWG drawing: save it as DXF from the CAD program")
        self.binary, self.damage, self.commas = content.startswith(BINARY), "", 0
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            content = content.decode("utf-16", "replace").encode()
        self._content, self._encoding, self._count = content, _encoding(content, self.binary), 0
        self._table: list[Ints] = [np.empty(min(len(content) // 2, MOST_TAGS), kind) for kind in ("i2", "i4", "i2")]
        self._break = b"\n" if b"\n" in content[:100_000] else b"\r"
        (self._split_binary if self.binary else self._split_text)(progress)
        self.codes, self._starts, self._lengths = (column[: self._count] for column in self._table)

    def numbers(self, tags: Ints) -> Floats:
        """Of tags that have one group code."""
        values = np.empty(len(tags))
        for at in range(0, len(tags), BATCH):
            values[at : at + BATCH] = self._numbers(tags[at : at + BATCH])
        return values

    def names(self, tags: Ints, most: int, what: str) -> tuple[list[str], Ints]:
        """The different texts, and which of them each tag holds."""
        chosen, which = distinct(self._content, self._starts[tags], self._lengths[tags])
        at_most(len(chosen), most, what)
        return self.texts(tags[chosen]), which

    def texts(self, tags: Ints) -> list[str]:
        places = zip(self._starts[tags].tolist(), self._lengths[tags].tolist(), strict=True)
        return [self._content[at : at + size].decode(self._encoding, "replace").strip() for at, size in places]

    def line(self, tag: int) -> int:
        """The number of the line that holds its value."""
        return self._content.count(self._break, 0, self._starts[tag]) + 1

    def _numbers(self, tags: Ints) -> Floats:
        if self.binary:
            kind = _TYPE[self.codes[tags[0]]]
            return windows(self._content, self._starts[tags], kind.itemsize).view(kind).ravel()
        try:
            values, commas = decimals(self._content, self._starts[tags], self._lengths[tags])
        except ValueError as error:
            tag = tags[error.args[0]]
            found = f"line {self.line(tag)} should be a number, not {self.texts(tag[None])[0][:30]!r}"
            raise ModelError(f"The file is damaged: {found}") from None
        self.commas += commas
        return values

    def _add(self, codes: Ints, starts: Ints, ends: Ints) -> None:
        first, self._count = self._count, self._count + len(codes)
        at_most(self._count, MOST_TAGS, "values in the drawing")
        for row, part in zip(self._table, (codes, starts, np.minimum(ends - starts, _LONGEST)), strict=True):
            row[first : self._count] = part

    def _split_text(self, progress: Progress) -> None:
        content, signs = self._content, np.frombuffer(self._content, np.uint8)
        first = re.match(rb"(?:\xef\xbb\xbf)?\s*", content).end()  # type: ignore[union-attr]
        if first == len(content):
            raise ModelError("The file is empty")
        if not re.search(rb"(?<![^\s\xbf])0[ \t]*[\r\n]+[ \t]*SECTION\s", content[:100_000]):
            raise ModelError("This is not a DXF drawing: it does not begin with a section")
        left = np.array([first - 1])  # the end of the last whole tag, and of a code that awaits its value
        for at in range(first, len(content), _CHUNK):
            progress(READING, at / len(content))
            breaks = np.append(left, at + np.flatnonzero(signs[at : at + _CHUNK] == self._break[0]))
            if at + _CHUNK >= len(content) and not content.endswith(self._break):
                breaks = np.append(breaks, len(content))
            whole = (len(breaks) - 1) // 2 * 2
            starts, middles, ends, left = breaks[:whole:2] + 1, breaks[1:whole:2], breaks[2::2], breaks[whole:]
            chosen, which = distinct(content, starts, middles - starts)
            codes = np.array([_code(content[starts[row] : middles[row]]) for row in chosen], np.int32)[which]
            sound = int(codes.argmin()) if (codes < 0).any() else len(codes)
            self._add(codes[:sound], middles[:sound] + 1, ends[:sound])
            if sound < len(codes):
                if content[starts[sound] :][:1000].strip(b" \t\r\n\x1a\0"):
                    line = content.count(self._break, 0, starts[sound]) + 1
                    text = content[starts[sound] : middles[sound]][:200].decode(self._encoding, "replace").strip()
                    self.damage = f"line {line} should be a group code, not {text[:30]!r}"
                return

    def _split_binary(self, progress: Progress) -> None:
        """Only a reading from the start can tell a code from a value. One marks runs of tags, which are then split."""
        content, at = self._content, len(BINARY)
        wide = content[at : at + 2] in (b"\0\0", b"\xe7\x03")  # R12's codes take one byte
        run, one = _patterns(wide)
        for match, count in ((run.match, _RUN), (one.match, 1)):
            while True:
                progress(READING, at / len(content))
                starts: list[int] = []
                while len(starts) < 4096 and (found := match(content, at)):
                    starts.append(at)
                    at = found.end()
                if not starts:
                    break
                self._add(*_stepped(content, starts, count, wide))
        self.damage = f"it cannot be read past byte {at:,}"


def _code(line: bytes) -> int:
    """-1 for what is none."""
    with suppress(ValueError):
        return min(abs(int(line)), _CODES)
    return -1


@cache
def _patterns(wide: bool) -> tuple[re.Pattern[bytes], re.Pattern[bytes]]:
    """Of a run of binary tags, and of one. The commonest come first, and each choice fails at its first byte."""
    counted = b"|".join(re.escape(bytes([size])) + b".{%d}" % size for size in range(255, -1, -1))
    values = {8: b".{8}", _TEXT: rb"[^\0]*+\0", 2: b"..", 4: b"....", 1: b".", _COUNTED: b"(?:%b)" % counted}
    choices = []
    for high in range(5):
        for size, value in values.items():
            lows = np.flatnonzero(_SIZES[256 * high :][:256] == size).tolist()
            low = b"[%b]" % re.escape(bytes(each for each in lows if wide or high or each < 255))
            code = low + re.escape(bytes([high])) if wide or high else low
            choices += [rb"\xff" * (high > 0 and not wide) + code + value] * bool(lows)
    tag = b"(?>%b)" % b"|".join(choices)
    return re.compile(b"%b{%d}+" % (tag, _RUN), re.DOTALL), re.compile(tag, re.DOTALL)


def _stepped(content: bytes, starts: list[int], count: int, wide: bool) -> tuple[Ints, Ints, Ints]:
    """The codes of `count` tags from each start, and where their values start and end. All runs step together."""
    signs, at = np.frombuffer(content, np.uint8), np.array(starts)
    pairs = np.ndarray(len(content) - 1, "<u2", content, strides=(1,))
    codes, firsts, ends = np.empty((3, count, len(at)), np.int32)
    for step in range(count):
        code, first = (pairs[at] if wide else signs[at]).astype(np.intp), at + (1 + wide)
        if not wide and len(long := (code == 255).nonzero()[0]):
            code[long], first[long] = pairs[first[long]], first[long] + 2
        size = _SIZES.take(code)
        at, texts = first + size, (size == _TEXT).nonzero()[0]
        if size.min() == _COUNTED:
            at += (size == _COUNTED) * (signs[first] + np.intp(2))
        at[texts] = _zeros(content, first[texts])
        codes[step], firsts[step], ends[step] = code, first, at
        at += size == _TEXT
    return codes.T.ravel(), firsts.T.ravel(), ends.T.ravel()


def _zeros(content: bytes, starts: Ints) -> Ints:
    """The first zero byte from each start."""
    ends: Ints = starts + (windows(content, starts, 32) == 0).argmax(axis=1)
    if len(far := np.frombuffer(content, np.uint8).take(ends).nonzero()[0]):
        ends[far] = [content.index(0, start) for start in starts[far].tolist()]
    return ends


def _encoding(content: bytes, binary: bool) -> str:
    if binary and re.search(rb"\$ACADVER\0\x01\0?AC10(2[1-9]|[3-9])", content[:1024]):
        return "utf-8"
    if not binary:
        with suppress(UnicodeDecodeError):  # whatever the header says: text in a code page is hardly ever valid UTF-8
            decoder = codecs.getincrementaldecoder("utf-8")()
            for at in range(0, len(content), _CHUNK):
                decoder.decode(content[at : at + _CHUNK])
            return "utf-8"
    named = re.search(rb"\$DWGCODEPAGE(?:\s+3\s+|\0\x03\0?)([\w-]+)", content[:100_000])
    with suppress(LookupError, ValueError):
        found = codecs.lookup(re.sub(r"^(ansi_|dos)", "cp", named[1].decode().lower() if named else "")).name
        if b"0 LINE".decode(found, "replace") == "0 LINE":
            return found
    return "cp1252"


def readable(name: str) -> str:
    """A name with its escapes decoded, and without what no file or label can hold."""
    if "\\" in name:
        from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

        with suppress(ValueError, LookupError):
            name = decode_mif_to_unicode(decode_dxf_unicode(name))
    return (name if name.isprintable() else "".join(each if each.isprintable() else "?" for each in name)).strip()
