"""Text that is not Unicode does not say which code page it is in, so its words must tell."""

import re

import charset_normalizer

WESTERN = "cp1252"
_WESTERN_LETTERS = ("áàâãçéèêíóôõúüñäöß", "ëîïìòùûÿåæøœ")
# The letters that each is mostly used for, and those that are rarer. Of equals, the first wins.
LATIN = {
    WESTERN: _WESTERN_LETTERS,
    "cp850": _WESTERN_LETTERS,  # Excel's “CSV (MS-DOS)”, and older business systems
    "mac_roman": _WESTERN_LETTERS,
    "cp1254": ("çğıİöşü", "âîû"),
    "cp1250": ("áąčćďéęěíłńňóöőřśšťúůüűýźżžăâîşţ", "äôľĺŕđ"),
    "cp852": ("", "áąčćďéęěíłńňóöőřśšťúůüűýźżž"),
}
OTHER_SCRIPTS = (
    *("cp1251", "cp866", "koi8_r", "cp1253", "cp1255", "cp1256", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950"),
)
CODE_PAGES = (*LATIN, *OTHER_SCRIPTS)
# What is at home in Western text, though not in the middle of a word.
SIGNS = "€£¥¢°ºª²³¹½¼¾×÷±µ§®©™«»“”‘„•·…¡¿"
JOINERS = "\N{NO-BREAK SPACE}\N{SOFT HYPHEN}’´–—"
WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
SAMPLE_BYTES, SAMPLE_WORDS, WORDS_SHOWN = 100_000, 300, 2


def likeliest(content: bytes) -> str:
    """Western, unless that makes nonsense of some word and another code page does better."""
    sample = _sample(content)
    words = _words(sample)
    accented = sum(byte >= 0x80 for word in words for byte in word)
    in_runs = sum(len(run) for word in words for run in re.findall(rb"[\x80-\xff]{3,}", word))
    if 2 * in_runs > accented and 2 * accented > sum(map(len, words)):
        # Whole words of such bytes are another script, which gives a detector enough to go on.
        guess = charset_normalizer.from_bytes(sample, cp_isolation=list(OTHER_SCRIPTS)).best()
        if guess:
            return guess.encoding
    oddness = {page: [_oddness(word, page) for word in words] for page in LATIN}
    if max(oddness[WESTERN], default=0) < 1:
        return WESTERN
    return min(LATIN, key=lambda page: sum(oddness[page]))


def spellings(content: bytes) -> dict[str, str]:
    """The first words with accents as each code page reads them, for a person to choose from."""
    words = b", ".join(_words(_sample(content))[:WORDS_SHOWN])
    return {page: words.decode(page, "replace") for page in CODE_PAGES}


def _sample(content: bytes) -> bytes:
    """The first lines that are not plain ASCII."""
    first = re.search(rb"[\x80-\xff]", content)
    start = max(0, first.start() - 20) if first else 0
    lines = content[start : start + SAMPLE_BYTES].splitlines()
    if len(lines) > 1 and start + SAMPLE_BYTES < len(content):
        lines.pop()  # it may be cut in the middle of a character
    return b"\n".join(line for line in lines if not line.isascii())


def _words(sample: bytes) -> list[bytes]:
    return list(dict.fromkeys(WORD.findall(sample)))[:SAMPLE_WORDS]


def _oddness(word: bytes, page: str) -> float:
    """1 for each character that cannot be meant, and a little for each that is rare."""
    usual, rare = LATIN[page]
    text, total = f" {word.decode(page, 'replace')} ", 0.0
    for before, letter, after in zip(text, text[1:], text[2:], strict=False):
        if letter.isascii() or letter in JOINERS:
            continue
        if letter in SIGNS:
            total += before.isalpha() and after.isalpha()
        elif letter.isupper() and before.islower():
            total += 1
        elif letter in rare or letter.lower() in rare:
            total += 0.1
        elif letter not in usual and letter.lower() not in usual:
            total += 1
    return total
