"""Which values of the status column are the event, and which are censored."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.cohort import NO_CAUSE
from kmlearn.core.errors import DataError, quote
from kmlearn.core.text import short_listing, squashed
from kmlearn.data.cells import Labelled, as_cell, is_absent, tidy, word_set
from kmlearn.data.meaning import vocabulary
from kmlearn.data.meaning.headers import STATUS_KINDS, loose_kind_of
from kmlearn.data.meaning.status_words import CENSORED, NO, YES, code_of, key_in, meaning_of
from kmlearn.data.messages import Ambiguity, Answer, Message
from kmlearn.data.options import Options
from kmlearn.data.raw_table import Column

MOST_CODES = 200
_MOST_CAUSES = 20  # more numbers than this are a measurement

_SAME = {"true": "1", "false": "0"}


@dataclass(frozen=True)
class Status:
    event: Array
    cause: Array | None
    event_values: list[str]
    account: str
    notes: list[str]


def codes_given(value: object) -> set[str]:
    """The codes in an argument that is one value or several."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return {code_of(as_cell(one)) for one in (value if several else [value])}  # type: ignore[attr-defined]


def spellings(column: Column) -> dict[str, str]:
    """Each code in the column, and how to show it. Of DEAD, Dead and dead, that is Dead."""
    shown: dict[str, str] = {}
    for value in column.values:
        code, text = code_of(value), tidy(value)
        if code not in shown or text.istitle():
            shown[code] = code if code.isdecimal() else text
        if len(shown) > MOST_CODES:
            raise Ambiguity(
                f"{column.title} has more than {MOST_CODES} different values, so it is not a status. "
                "Which column says whether the event happened?",
                column.table.answers("event", range(len(column.table.header))),
            )
    return dict(sorted(shown.items(), key=lambda item: (not item[0].isdecimal(), item[0].zfill(15))))


def as_argument(spelling: str) -> str | int:
    return int(spelling) if spelling.isascii() and spelling.isdecimal() and len(spelling) < 16 else spelling


def read_status(column: Column, options: Options) -> Status:
    coding = _Coding(column)
    if not options.gives_codes:
        events, censored = coding.guessed(), set[str]()
        competing = set[str]()
    else:
        events, censored = coding.told(options.event_value, options.censored_value)
        competing = set(coding.shown) - events - censored if censored else set()
    codes = [code_of(value) for value in column.values]
    cause = None
    named = events | competing
    if (competing or (censored and len(events) > 1)) and not named & NO_CAUSE:
        cause = np.array([coding.shown[code] if code in named else "" for code in codes], object)[
            column.codes
        ]
    rest = set(coding.shown) - events
    if competing:
        coding.notes.append(f"Competing causes, which Kaplan-Meier censors: {coding.quoted(competing)}.")
    elif len(rest) > 1:
        coding.notes.append(f"Censored: {coding.quoted(rest)}.")
    name = column.bare_title
    named_values = coding.quoted(events or rest)
    subject = f"{name} {named_values}" if column.title != name else f"{named_values} in {name}"
    verb = "are the event" if len(events) > 1 else "is the event" if events else "means censored"
    account = f"{subject} {verb}"
    event = np.array([code in events for code in codes])[column.codes]
    values = [text for code, text in coding.shown.items() if code in events]
    return Status(event, cause, values, account, coding.notes)


class _Coding:
    def __init__(self, column: Column) -> None:
        self.column, self.shown = column, spellings(column)
        self.notes: list[str] = []
        kind = loose_kind_of(column.name)
        if kind not in STATUS_KINDS:
            hinted = any(hint in squashed(column.name) for hint in word_set(vocabulary.CENSORING_HINTS))
            kind = "either_way" if hinted else "event_flag"
        self.kind = kind

    def quoted(self, codes: Iterable[str]) -> str:
        wanted = set(codes)
        return short_listing(
            [quote(as_argument(text)) for code, text in self.shown.items() if code in wanted]
        )

    def doubt(self, why: str) -> Ambiguity:
        texts = list(self.shown.values())
        # A word such as "alive" cannot be the event. Nor is 0, beside several causes.
        is_causes = len(texts) > 2 and self.kind in ("status", "event_flag")
        likely = [text for text in texts if meaning_of(text) != CENSORED and not (is_causes and text == "0")]
        # Under "censor", yes is more often censored. Deaths of "other" causes are seldom the ones studied.
        last = YES if "cens" in squashed(self.column.name) else ""
        likely.sort(key=lambda text: meaning_of(text) == last or "other" in text.casefold())
        answers = [Answer(quote(as_argument(text)), {"event_value": as_argument(text)}) for text in likely]
        if len(likely) > 1 and (rest := [as_argument(text) for text in texts if text not in likely]):
            answers.append(Answer("Any of them", {"censored_value": rest[0] if len(rest) == 1 else rest}))
        elif self.kind == "either_way" and len(texts) > 2 and "0" in texts:
            answers.append(Answer("Any but 0", {"censored_value": 0}))
        if len(texts) > 3 and all(map(str.isdecimal, texts)) and self.kind == "event_flag":
            answers.insert(0, Answer("They count the events at each time", {"layout": "counts"}))
        if len(texts) > _MOST_CAUSES and not any(map(meaning_of, texts)):
            answers = [answer for answer in answers if "layout" in answer.arguments]
        if len(texts) == 1:
            answers.append(Answer("None: all are censored", {"censored_value": as_argument(texts[0])}))
        holds = f"{self.column.title} holds {'only ' * (len(texts) == 1)}{self.quoted(self.shown)}"
        return Ambiguity(f"{holds}{why}. Which value is the event?", answers)

    def told(self, event_value: object, censored_value: object) -> tuple[set[str], set[str]]:
        """The event codes, and those known to mean that nothing happened."""
        if censored_value is not None:
            censored = self._matching("censored_value", censored_value)
        else:
            censored = {code for code in self.shown if meaning_of(code) == CENSORED}
            if self.kind in ("status", "event_flag"):
                censored |= {"0"} & set(self.shown)
        if event_value is None:
            return set(self.shown) - censored, censored
        events = self._matching("event_value", event_value)
        if censored_value is not None and (both := events & censored):
            raise DataError(f"{self.quoted(both)} is given as event_value and as censored_value. Choose one.")
        return events, set() if events & censored else censored

    def _matching(self, argument: str, value: object) -> set[str]:
        found = set()
        if not (given := codes_given(value)):
            raise DataError(f"{argument} is empty. Give at least one value.")
        for wanted in sorted(given):
            matches = {code for code in self.shown if _SAME.get(code, code) == _SAME.get(wanted, wanted)}
            labels = (cell for cell in self.column.values if isinstance(cell, Labelled))
            matches |= {code_of(label) for label in labels if label.code == wanted}
            if (meaning := meaning_of(wanted)) in vocabulary.EVENT_WORDS:
                matches |= {code for code in self.shown if meaning_of(code) == meaning}
            # A column of one code may simply have no events in it.
            only = next(iter(self.shown)) if len(self.shown) == 1 else None
            other_half = only is not None and (
                (only.isdecimal() and wanted.isdecimal()) or (meaning_of(only) and meaning)
            )
            if not matches and wanted and not other_half:
                raise self.doubt(f", but {argument} is {quote(as_argument(wanted))}")
            found |= matches
        return found

    def guessed(self) -> set[str]:
        codes = set(self.shown)
        if all(code.removeprefix("-").isdecimal() for code in codes):
            return self._by_key(codes) if self._key(codes) else self._by_number(codes)
        for event, censored in vocabulary.LETTER_PAIRS:
            if codes == {event, censored}:
                return {event}
        if self.kind == "status" and all(code[:2] in ("0:", "1:") for code in codes):
            # As cBioPortal writes them. Where the words are known, they decide.
            ones = {code for code in codes if code.startswith("1")}
            if not all(map(meaning_of, codes)) and all(
                meaning_of(code) is None or (meaning_of(code) == CENSORED) != (code in ones) for code in codes
            ):
                return ones
        if codes == {"f"}:
            raise self.doubt(", which could be failed or false")
        return self._by_words({code: code for code in codes})

    def _key(self, codes: set[str]) -> dict[str, str]:
        above = key_in(self.column.table.titles)
        telling = any(meaning_of(above.get(code, "")) not in (None, YES, NO) for code in codes)
        return key_in(self.column.name) or (above if telling else {})

    def _by_key(self, codes: set[str]) -> set[str]:
        key = self._key(codes)
        words = {code: key.get(code, "") for code in codes}
        if len(codes) == 2 and len(keyed := codes & set(key)) == 1:
            # "1 = dead" leaves the other code to mean the opposite.
            opposite = {CENSORED: "event", YES: NO, NO: YES, None: ""}
            words[min(codes - keyed)] = opposite.get(meaning_of(key[min(keyed)]), CENSORED)
        if not all(map(meaning_of, words.values())):
            raise self.doubt(", with a key that does not settle it")
        self.notes.append("The codes follow the key in the file.")
        return self._by_words(words)

    def _by_number(self, codes: set[str]) -> set[str]:
        if self.kind == "either_way" or (self.kind != "censored_flag" and self._has_digits_aside()):
            raise self.doubt(", and a column with this name is coded either way in practice")
        if self.kind == "censored_flag":
            trial_flag = squashed(self.column.name) == "cnsr" and all(map(str.isdecimal, codes))
            if trial_flag or codes <= {"0", "1"}:
                self._check_not_reversed()
                return codes & {"0"}
        elif codes == {"1"} and self.kind == "status" and squashed(self.column.name) != "event":
            raise self.doubt(", which is the event in a 0/1 coding but censored in R's 1/2 coding")
        elif codes <= {"0", "1"}:
            return codes & {"1"}
        elif codes == {"1", "2"} and self.kind == "status":
            self.notes.append(
                Message(
                    "The 1/2 coding was read as R reads it; naming 1 as the event (",
                    {"event_value": 1},
                    ") would reverse it.",
                )
            )
            return {"2"}
        raise self.doubt(self._rarest() if len(codes) > 2 else "")

    def _check_not_reversed(self) -> None:
        """Some laboratories write 1 for a death under "Censored"."""
        ones = self.column.rows_where(lambda cell: code_of(cell) == "1")
        if len(ones) >= 20 and ones.mean() > 0.9 and squashed(self.column.name) == "censored":
            caution = f"Caution: {self.column.title} is 1 on nearly every row. If 1 marks the event, pass "
            self.notes.append(Message(caution, {"event_value": 1}, "."))

    def _has_digits_aside(self) -> bool:
        """A key such as "(0 dead, 1 alive)", in a form that was not understood. "(0/1)" is no key."""
        aside = tidy(self.column.name).partition("(")[2]
        return any(map(str.isdigit, aside)) and any(map(str.isalpha, aside))

    def _rarest(self) -> str:
        rarest = int(np.bincount(self.column.codes).argmin())
        return f": several causes, or a mistake ({self.column.cite(rarest)})"

    def _by_words(self, words: dict[str, str]) -> set[str]:
        meanings = {code: meaning_of(word) for code, word in words.items()}
        found = set(meanings.values())
        if None in found:
            unknown = [meanings[code_of(value)] for value in self.column.values].index(None)
            raise self.doubt(f", and not all of these are known status words ({self.column.cite(unknown)})")
        if found <= {YES, NO}:
            if self.kind == "either_way":
                raise self.doubt(", and a column with this name is coded either way in practice")
            found = {NO if self.kind == "censored_flag" else YES}
        elif len(found := found - {CENSORED}) > 1 or found & {YES, NO}:
            raise self.doubt(", which may be several causes")
        return {code for code, meaning in meanings.items() if meaning in found}


def known_status(column: Column, options: Options) -> tuple[Array, Array]:
    """Which rows have a status, and which of them are events."""
    known, event = ~lacks_status(column, options), np.zeros(len(column.codes), bool)
    if known.any():
        event[known] = read_status(column.table.keeping(known, "").column(column.position), options).event
    return known, event


def lacks_status(column: Column, options: Options) -> Array:
    told = [value for value in (options.event_value, options.censored_value) if value is not None]
    meaningful = {code for value in told for code in codes_given(value)}
    return column.rows_where(lambda cell: is_absent(cell) and code_of(cell) not in meaningful)
