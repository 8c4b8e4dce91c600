"""The escapes of STEP strings, read and written."""

import re

_ESCAPE = re.compile(
    r"''|\\\\"
    r"|\\X2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)(?:\\X0\\|\Z)"
    r"|\\X4\\(?P<utf32>(?:[0-9A-Fa-f]{8})*)(?:\\X0\\|\Z)"
    r"|\\X\\(?P<latin>[0-9A-Fa-f]{2})"
    r"|\\S\\(?P<upper>''|[ -~])"
    r"|\\P(?P<page>[A-I])\\(?=.*\\S\\)"
)
_SPECIAL = re.compile(r"(['\\])|([^ -~\U00010000-\U0010ffff]+)|([\U00010000-\U0010ffff]+)")


def unescaped(body: str) -> str:
    """The text that stands between a string's quotes. A backslash that starts no escape is itself."""
    page = "iso8859-1"

    def meaning(match: re.Match[str]) -> str:
        nonlocal page
        match match.lastgroup:
            case "utf16":
                return bytes.fromhex(match["utf16"]).decode("utf-16-be", "surrogatepass")
            case "utf32":
                return bytes.fromhex(match["utf32"]).decode("utf-32-be", "replace")
            case "latin":
                return chr(int(match["latin"], 16))
            case "upper":
                return bytes([ord(match["upper"][0]) + 128]).decode(page, "replace")
            case "page":
                page = f"iso8859-{ord(match['page']) - ord('A') + 1}"
                return ""
        return match[0][0]

    return _ESCAPE.sub(meaning, body)


def quoted(text: str) -> str:
    """The STEP string for any text, in printable ASCII.

    Halves of a surrogate pair are joined. A lone half, and NUL, which ends a string for the parser,
    become the replacement character.
    """
    if not text.isascii():
        text = text.encode("utf-16-be", "surrogatepass").decode("utf-16-be", "replace")
    return "'" + _SPECIAL.sub(_escape, text.replace("\0", "\ufffd")) + "'"


def _escape(match: re.Match[str]) -> str:
    if match[1]:
        return match[1] * 2
    width, codec = (2, "utf-16-be") if match[2] else (4, "utf-32-be")
    return f"\\X{width}\\{match[0].encode(codec).hex().upper()}\\X0\\"
