"""Tells the code page of raw text, often from a few short names.

Each candidate language prices the text that its code page gives, roughly in bits: its frequent letters are
cheap, while foreign letters, mixed scripts and capitals inside words are dear. The cheapest reading wins.
"""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

_SAMPLE = 2000  # bytes of text that are priced; more would not change the choice
_FOREIGN = 17.0  # the price of a letter that the language lacks
_EVERYDAY = 11.0  # and of one among a few thousand everyday ideographs
_SYMBOLS = "°²³×±§µ·–—‘’“”„«»№€½¼¾®©™…\xa0"
# Ø20 is a diameter in any language, whereas the same byte in 35Ш1 is a letter.
_DIAMETER = re.compile(r"(?<![^\W_a-zA-Z])[Øø](?= ?\d)")


@dataclass(frozen=True, slots=True)
class _Language:
    codec: str
    script: Literal["latin", "alphabet", "ideographs"]
    rarity: float  # the price of choosing it at all
    frequent: str  # letters beyond ASCII, the commonest first; of ideographs, those usual in buildings
    everyday: tuple[int, int] = (0, 0)  # the range of two-byte codes that holds the everyday ideographs


_KANA = "".join(map(chr, range(0x3041, 0x30FD)))
_LANGUAGES = (
    _Language("cp1252", "latin", 0, "äüöß"),
    _Language("cp1252", "latin", 0, "éèàêçôîâëûùïœ"),
    _Language("cp1252", "latin", 0, "óíáñéúºªü"),
    _Language("cp1252", "latin", 1, "ãçéáíóõêúâôàº"),
    _Language("cp1252", "latin", 1, "àèùòéì"),
    _Language("cp1252", "latin", 1, "åøæäöé"),
    _Language("cp1252", "latin", 4, "ðáíþéóúöæý"),
    _Language("cp1251", "alphabet", 0, "оаеинтсрлвкпмдубіяыьзгйчцжхшфюєїщэъёґ"),
    _Language("cp1250", "latin", 1, "łęąóśżćńź"),
    _Language("cp1250", "latin", 1.5, "íáéěýřčžšůúťňďľôóä"),
    _Language("cp1250", "latin", 2, "éáóöőíüúű"),
    _Language("cp1250", "latin", 2, "čšžćđ"),
    _Language("cp1250", "latin", 2, "ăţşîâ"),
    _Language("cp1253", "alphabet", 4, "αοτεινσρκπμλςυηάίόέδγήωύχθφώβξζψϊ"),
    _Language("cp1254", "latin", 3, "ıüşçğöİâ"),
    _Language("cp1257", "latin", 4, "šėųžįąūčę"),
    _Language("cp1257", "latin", 4, "āēīšūņļžķģč"),
    _Language(
        "gb18030",
        "ideographs",
        2,
        "梁柱板墙钢混凝土筋结构框架基础楼层屋面顶地桩木材型矩形圆管工字角槽支撑标高主次门窗砖预制现浇"
        "常规默认项目建筑名称号类别一二三的中大小上下内外",
        (0xB0A1, 0xD7F9),
    ),
    _Language(
        "cp932",
        "ideographs",
        2,
        "梁柱床壁鋼鉄骨筋構造基礎階屋根杭木材形角管土台大小間桁母束通一般名称建物部上下内外" + _KANA,
        (0x889F, 0x9872),
    ),
    _Language(
        "cp950",
        "ideographs",
        3,
        "梁樑柱板版牆鋼混凝土筋結構框架基礎樓層屋面頂地樁木材型矩形圓管工字角槽支撐標高主次門窗磚預鑄"
        "專案建築名稱號類別一二三的中大小上下內外",
        (0xA440, 0xC67E),
    ),
    _Language(
        "cp949",
        "ideographs",
        3,
        "보기둥벽체슬래브라철근골콘크리트강재구조초층지붕바닥말뚝목형각관일반이름건물부상하내외의는을다",
        (0xB0A1, 0xC8FE),
    ),
)


@dataclass(frozen=True, slots=True)
class Reading:
    """The text of each raw string, and the code page that was guessed if UTF-8 did not do for all."""

    texts: dict[bytes, str]
    code_page: str | None


def read_raw(strings: Collection[bytes]) -> Reading:
    """Decode the strings of one file. It may mix UTF-8 with one code page, as edited files do."""
    texts = {raw: text for raw in strings if (text := _decoded(raw, "utf-8")) is not None}
    legacy = sorted(set(strings) - texts.keys(), key=lambda raw: (len(raw), raw))
    if not legacy:
        return Reading(texts, None)
    sample = _sample(legacy)
    language = min(_LANGUAGES, key=lambda one: one.rarity + sum(_price(raw, one) for raw in sample))
    for raw in strings:
        if raw not in texts or _is_utf8_by_chance(raw, texts[raw], language):
            texts[raw] = raw.decode(language.codec, "replace")
    return Reading(texts, language.codec)


def _decoded(raw: bytes, codec: str) -> str | None:
    try:
        return raw.decode(codec, "surrogatepass")
    except UnicodeDecodeError:
        return None


def _sample(strings: list[bytes]) -> list[bytes]:
    """Distinct words from all over the file; numbers are levelled, so that B1 to B900 count once."""
    words = sorted({re.sub(rb"\d+", b"1", word) for raw in strings for word in raw.split(b" ")})
    words = [word[:_SAMPLE] for word in words if not word.isascii()]
    return words[:: 1 + sum(map(len, words)) // _SAMPLE]


def _is_utf8_by_chance(raw: bytes, as_utf8: str, language: _Language) -> bool:
    """Everyday ideographs now and then make valid UTF-8 of another script; letters next to never do."""
    if language.script != "ideographs" or max(as_utf8) >= "\u3000":
        return False
    return _price(raw, language) <= _EVERYDAY * sum(not sign.isascii() for sign in as_utf8)


def _price(raw: bytes, language: _Language) -> float:
    text = _DIAMETER.sub("°", raw.decode(language.codec, "replace"))
    price = _ideograph_price if language.script == "ideographs" else _letter_price
    return sum(
        2 * _FOREIGN if sign == "\ufffd" else price(before, sign, after, language)
        for before, sign, after in zip(f" {text}", text, f"{text[1:]} ", strict=False)
        if not sign.isascii()
    )


def _letter_price(before: str, sign: str, after: str, language: _Language) -> float:
    if sign in _SYMBOLS:
        inside_word = before.isalpha() and after.isalpha() and sign not in "’–·"
        return 4.5 + 8 * inside_word + 4 * sum(not other.isascii() for other in (before, after))
    rank = language.frequent.find(sign if sign in language.frequent else sign.lower())
    if rank < 0:
        return _FOREIGN
    price = math.log2(rank + 3) + 1 + 7 * (sign.isupper() and before.islower())
    price += 3 * (sign.isupper() and before.isupper() and after.islower())
    price += 3 * (sign.islower() and before.isupper() and after.isupper())
    ascii_neighbours = sum(map(_is_ascii_letter, (before, after)))
    if language.script == "alphabet":
        return price + 7 * ascii_neighbours + 0.5 * (sign.isupper() and before.isupper())
    return price + 5 * (ascii_neighbours == 0) + 1.5 * (not before.isascii())


def _ideograph_price(before: str, sign: str, after: str, language: _Language) -> float:
    code = sign.encode(language.codec, "replace")
    first, last = language.everyday
    if sign in language.frequent:
        price = 5.0
    elif len(code) == 1:  # half-width kana
        price = 7.5
    elif "\u3000" <= sign <= "\u301f" or "\uff01" <= sign <= "\uff5e" or sign in _SYMBOLS:
        price = 9.0
    elif first <= int.from_bytes(code) <= last and (code[1] > 0xA0 or language.codec in ("cp932", "cp950")):
        price = _EVERYDAY
    else:
        price = 22.0
    return price + 4 * sum(map(_is_ascii_letter, (before, after)))


def _is_ascii_letter(sign: str) -> bool:
    return sign.isascii() and sign.isalpha()
