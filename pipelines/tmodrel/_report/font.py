"""The part of a mathematics font that a page needs, so that it looks the same on every machine.

The font is STIX Two Math, under the SIL Open Font License, which the package ziamath carries.
"""

import base64
import io
import unicodedata
from functools import lru_cache
from importlib.metadata import distribution
from string import ascii_letters, digits, punctuation

# A browser sets a variable as the italic form of its letter, which is another character.
_ITALICS = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), ord("\N{PLANCK CONSTANT}")]
# Most pages need no others, and so share one subset of the font.
_USUAL = ascii_letters + digits + punctuation + "θτϕζπ𝔽−·⋯…∈≅≤≠≡⊕∞"  # noqa: RUF001
# The copyright, the font's names and its licence.
_NAMES = [0, 1, 2, 13, 14]


def font_address(page: str) -> str:
    """The font for the characters of a page, as a `data:` address."""
    return _subset(frozenset(page + _USUAL) - {"\n"})


@lru_cache(maxsize=8)
def _subset(characters: frozenset[str]) -> str:
    from fontTools import subset, ttLib

    letters = unicodedata.normalize("NFKC", " ".join(characters))
    italics = [code for code in _ITALICS if unicodedata.normalize("NFKC", chr(code)) in letters]
    path = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    # The feature ssty has the forms for subscripts and exponents.
    options = subset.Options(layout_features=["ssty"], hinting=False, name_IDs=_NAMES)
    subsetter, data = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(unicodes=[*map(ord, characters), *italics])
    with ttLib.TTFont(str(path), lazy=True, recalcBBoxes=False, recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(data)
    return "data:font/woff;base64," + base64.b64encode(data.getvalue()).decode()
