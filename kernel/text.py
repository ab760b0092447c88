"""Words that reach the user, in both report languages."""

from dataclasses import dataclass
from typing import Literal

Language = Literal["ko", "en"]


@dataclass(frozen=True, slots=True)
class Text:
    """One statement in English and Korean. A plain `str` beside it is the user's own text."""

    en: str
    ko: str

    def __str__(self) -> str:
        return self.en


def say(words: Text | str, language: Language) -> str:
    if isinstance(words, str):
        return words
    return words.ko if language == "ko" else words.en
