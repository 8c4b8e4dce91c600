"""Gets the STEP text out of a file: unpacks it, and brings UTF-16 and UTF-32 to one byte per ASCII sign."""

import codecs
import gzip
import lzma
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import PurePosixPath

from ifccheck.ifc.step.syntax import Unreadable
from ifccheck.model.notes import some

UNPACKED_LIMIT = 1 << 30  # bytes

# UTF-32 begins as UTF-16 does, so it is tried first. Without a mark, the zero bytes tell.
_WIDE = {
    "utf-32-le": re.compile(rb"(?:\xff\xfe|[^\0]\0)\0\0"),
    "utf-32-be": re.compile(rb"\0\0(?:\xfe\xff|\0[^\0])"),
    "utf-16-le": re.compile(rb"\xff\xfe|[^\0]\0[^\0]\0"),
    "utf-16-be": re.compile(rb"\xfe\xff|\0[^\0]\0[^\0]"),
}
_XML_REMEDY = "Export the model again as plain IFC (STEP text, .ifc)."


@dataclass(frozen=True, slots=True)
class Source:
    """The unpacked file. `text` holds its own bytes, or their UTF-8 form if `wide` names a wider encoding."""

    text: bytes = field(repr=False)
    wide: str | None

    def encode(self, text: bytes) -> bytes:
        """An edited `text` in the encoding of the file."""
        return text.decode("utf-8", "surrogatepass").encode(self.wide, "surrogatepass") if self.wide else text


def unpack(data: bytes) -> Source:
    """The text within the bytes of a file, whose kind is told by content and never by name."""
    try:
        if data.startswith((b"PK\3\4", b"PK\5\6")):
            data = _unzip(data)
        elif data.startswith(b"\x1f\x8b"):
            data = _within_limit(gzip.GzipFile(fileobj=BytesIO(data)).read(UNPACKED_LIMIT + 1))
    except Unreadable:
        raise
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError) as error:
        raise Unreadable("the archive is damaged or cut short. Copy or export it again.") from error
    except RuntimeError as error:
        raise Unreadable(
            "the archive has a password or an unusual compression. Unpack it and check the .ifc file inside."
        ) from error
    source = _narrowed(data)
    start = source.text.removeprefix(codecs.BOM_UTF8).lstrip()[:4096]
    if not start:
        raise Unreadable("the file is empty. Copy or export it again.")
    if start.startswith(b"<") and re.search(rb"(?i)ifcxml|iso_10303_28|xmlns[^>]*ifc", start):
        raise Unreadable(f"this is ifcXML, which ifccheck does not read. {_XML_REMEDY}")
    return source


def _unzip(data: bytes) -> bytes:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        entries = [entry for entry in archive.infolist() if _is_content(entry)]
        models = _named(entries, ".ifc") or _named(entries, ".ifcxml")
        models = models or [entry for entry in entries if b"ISO-10303-21" in _read(archive, entry, 1024)]
        if not models:
            raise Unreadable("the zip archive holds no IFC model. Give the .ifc file, or an archive of it.")
        if len(models) > 1:
            raise Unreadable(
                f"the zip archive holds {len(models)} models ({some(entry.filename for entry in models)}). "
                "Unpack it and check each one."
            )
        if _named(models, ".ifcxml"):
            raise Unreadable(f"{models[0].filename} is ifcXML, which ifccheck does not read. {_XML_REMEDY}")
        return _within_limit(_read(archive, models[0], UNPACKED_LIMIT + 1))


def _is_content(entry: zipfile.ZipInfo) -> bool:
    """False for folders, and for the shadow that macOS packs beside each file."""
    path = PurePosixPath(entry.filename)
    return not (entry.filename.endswith("/") or "__MACOSX" in path.parts or path.name.startswith("._"))


def _named(entries: list[zipfile.ZipInfo], suffix: str) -> list[zipfile.ZipInfo]:
    return [entry for entry in entries if entry.filename.lower().endswith(suffix)]


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, most: int) -> bytes:
    with archive.open(entry) as stream:
        return stream.read(most)


def _within_limit(data: bytes) -> bytes:
    if len(data) > UNPACKED_LIMIT:
        raise Unreadable(
            f"the archive unpacks to more than the limit of {UNPACKED_LIMIT >> 20} MiB. "
            "Unpack it yourself and check the .ifc file inside."
        )
    return data


def _narrowed(data: bytes) -> Source:
    wide = next((name for name, start in _WIDE.items() if start.match(data)), None)
    if wide is None:
        return Source(data, None)
    try:
        # This decoder leaves out half a character at the end, so a cut file is refused as cut.
        text = codecs.getincrementaldecoder(wide)("surrogatepass").decode(data)
    except UnicodeDecodeError:
        return Source(data, None)
    return Source(text.encode("utf-8", "surrogatepass"), wide)
