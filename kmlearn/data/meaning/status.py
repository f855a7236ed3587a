"""Decides which values of the status column are the event, and which are censored."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.cautions import Caution
from kmlearn.core.cohort import NO_CAUSE
from kmlearn.core.errors import DataError, quote
from kmlearn.core.text import inflected, short_listing, squashed
from kmlearn.core.words import capital
from kmlearn.data.cells import Labelled, as_cell, is_absent, tidy
from kmlearn.data.meaning import vocabulary
from kmlearn.data.meaning.headers import status_kind_of
from kmlearn.data.meaning.keys import Key, key_for
from kmlearn.data.meaning.status_words import CENSORED, NO, YES, code_of, key_in, meaning_of
from kmlearn.data.messages import Ambiguity, Answer, Message, instruction
from kmlearn.data.options import Options
from kmlearn.data.raw_table import Column

MAX_CODES = 200
_MAX_CAUSES = 20  # more numbers than this are a measurement

NOT_RIGHT_CENSORED = (
    "In interval-censored or left-censored data, an event is only known to lie between two times, or before some "
    "time. Kaplan-Meier needs the time of each event, so such data need another method, such as Turnbull's estimator."
)
_EITHER_WAY = (
    "In a column with this name, 1 or “yes” means the event in some files, and censored in other files."
)
_SAME = {"true": "1", "false": "0"}


@dataclass(frozen=True)
class Status:
    """A status column as it was read. `account` is the sentence that says which values are the event."""

    event: Array
    cause: Array | None
    event_values: list[str]
    account: str
    notes: list[str]
    cautions: list[Caution]


def codes_given(value: object) -> set[str]:
    """Return the codes in an argument that is one value or several."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return {code_of(as_cell(one)) for one in (value if several else [value])}  # type: ignore[attr-defined]


def spellings(column: Column) -> dict[str, str]:
    """Map each code in the column to the spelling that is shown. Of DEAD, Dead and dead, that is Dead."""
    shown: dict[str, str] = {}
    for value in column.values:
        code, text = code_of(value), tidy(value)
        if code not in shown or text.istitle():
            shown[code] = code if code.isdecimal() else text
        if len(shown) > MAX_CODES:
            raise Ambiguity(
                f"{capital(column.phrase)} has more than {MAX_CODES} different values, so it cannot be the "
                "status. Which column says whether the event happened?",
                column.table.answers("event", range(len(column.table.header))),
                roles=["event"],
            )
    return dict(sorted(shown.items(), key=lambda item: (not item[0].isdecimal(), item[0].zfill(15))))


def as_argument(spelling: str) -> str | int:
    return int(spelling) if spelling.isascii() and spelling.isdecimal() and len(spelling) < 16 else spelling


def read_status(column: Column, options: Options) -> Status:
    """Find the events in a status column, from the values that the user gave or else from the column itself."""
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
        coding.notes.append(
            f"The other kinds of event ({coding.quoted(competing)}) are competing events. "
            "Kaplan-Meier treats them as censored."
        )
    elif len(rest) > 1:
        coding.notes.append(f"The values {coding.quoted(rest)} were read as censored.")
    if len(events) > 1:
        account = f"In {column.phrase}, the values {coding.quoted(events)} count as the event."
    elif events:
        account = f"In {column.phrase}, the value {coding.quoted(events)} is the event."
    else:
        account = f"In {column.phrase}, no value is the event, so every time is censored."
    event = np.array([code in events for code in codes])[column.codes]
    values = [text for code, text in coding.shown.items() if code in events]
    return Status(event, cause, values, account, coding.notes, coding.cautions)


def _column_kind(column: Column) -> str:
    """Return how a column's 1 and "yes" are meant, from its name and its variable label."""
    named, labelled = status_kind_of(column.name), status_kind_of(column.description)
    answers_the_label = bool({YES, NO} & set(map(meaning_of, key_in(column.description).values())))
    if labelled and (named is None or answers_the_label):
        return labelled
    if labelled == "censored_flag" and named in ("status", "event_flag"):
        return "either_way"
    return named or "event_flag"


class _Coding:
    """Works out which codes of one column are the event."""

    def __init__(self, column: Column) -> None:
        self.column, self.shown, self.kind = column, spellings(column), _column_kind(column)
        self.notes: list[str] = []
        self.cautions: list[Caution] = []

    def quoted(self, codes: Iterable[str]) -> str:
        wanted = set(codes)
        return short_listing(
            [quote(as_argument(text)) for code, text in self.shown.items() if code in wanted]
        )

    def doubt(self, why: str) -> Ambiguity:
        """Ask which value is the event. `why` is one or more sentences that say why this is not clear."""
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
            answers.append(Answer("Any value except 0", {"censored_value": 0}))
        if len(texts) > 3 and all(map(str.isdecimal, texts)) and self.kind == "event_flag":
            answers.insert(0, Answer("These numbers count the events at each time", {"layout": "counts"}))
        if len(texts) > _MAX_CAUSES and not any(map(meaning_of, texts)):
            answers = [answer for answer in answers if "layout" in answer.arguments]
        if len(texts) == 1:
            answers.append(Answer("None: all are censored", {"censored_value": as_argument(texts[0])}))
        values = "only the value" if len(texts) == 1 else "the values"
        holds = f"{capital(self.column.phrase)} holds {values} {self.quoted(self.shown)}."
        return Ambiguity(f"{holds} {why} Which value is the event?", answers)

    def told(self, event_value: object, censored_value: object) -> tuple[set[str], set[str]]:
        """Return the event codes and the censored codes, from the values that the user gave."""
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
            raise DataError(
                f"The value {self.quoted(both)} cannot mean both the event and censored. Choose one meaning."
            )
        return events, set() if events & censored else censored

    def _matching(self, argument: str, value: object) -> set[str]:
        """Find the codes that match a value: by spelling, by the code under a label, or as a synonym."""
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
                raise self.doubt(
                    f"The value that you chose, {quote(as_argument(wanted))}, is not in this column."
                )
            found |= matches
        return found

    def guessed(self) -> set[str]:
        """Return the event codes, from the column's key, its words or its name. Ask if they leave a doubt."""
        codes = set(self.shown)
        if all(code.removeprefix("-").isdecimal() for code in codes):
            key = key_for(self.column)
            return self._by_key(codes, key) if key else self._by_number(codes)
        self._check_right_censored(codes)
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
            raise self.doubt("That letter could mean “failed” or “false”.")
        return self._by_words({code: code for code in codes})

    def _check_right_censored(self, codes: set[str]) -> None:
        """Refuse a column that states another kind of censoring. "Left" alone may mean "left the study"."""
        words = set(map(squashed, codes))
        if words & {"interval", "intervalcensored", "leftcensored"} or (
            "left" in words and words & {"right", "rightcensored", "exact"}
        ):
            raise DataError(
                f"{capital(self.column.phrase)} holds the {inflected('value', len(codes))} {self.quoted(codes)}, so "
                f"some of these times are interval-censored or left-censored. {NOT_RIGHT_CENSORED}"
            )

    def _by_key(self, codes: set[str], key: Key) -> set[str]:
        words = {code: key.words.get(code, "") for code in codes}
        if len(codes) == 2 and len(keyed := codes & set(key.words)) == 1:
            # "1 = dead" leaves the other code to mean the opposite.
            opposite = {CENSORED: "event", YES: NO, NO: YES, None: ""}
            words[min(codes - keyed)] = opposite.get(meaning_of(key.words[min(keyed)]), CENSORED)
        stated = ", ".join(f"{code} = {word}" for code, word in sorted(key.words.items()))
        if not all(map(meaning_of, words.values())):
            return self._by_unclear_key(words, key, stated)
        events = self._by_words(words)
        if key.is_disputed and events != self._without_the_key(codes):
            raise self.doubt(
                f"The file has a key to some codes ({stated}), but it may be for another column."
            )
        self.notes.append(f"The codes follow the key in the file ({stated}).")
        return events

    def _by_unclear_key(self, words: dict[str, str], key: Key, stated: str) -> set[str]:
        """Read codes whose key has unknown words. The usual coding is taken only if no known word is against it."""
        events = self._without_the_key(set(words))
        known = {code: meaning for code, word in words.items() if (meaning := meaning_of(word))}
        is_contradicted = any(
            (meaning in (CENSORED, NO)) == (code in (events or ())) for code, meaning in known.items()
        )
        if events is None or is_contradicted or not key.is_own or key_in(self.column.name):
            raise self.doubt(
                f"The file has a key to these codes ({stated}), but kmlearn does not know all its words."
            )
        if not known and len(events) == 1 and len(words) == 2:
            (event,), (other,) = events, set(words) - events
            sentence = Message(
                f"The value {event} in {self.column.phrase} was read as the event, because that is the usual "
                f"coding. The file has a key ({stated}), but kmlearn does not know its words. "
                f"If {other} is the event, ",
                instruction(event_value=as_argument(other)),
                ".",
            )
            self.cautions.append(Caution(sentence))
        return events

    def _without_the_key(self, codes: set[str]) -> set[str] | None:
        """Return the event codes that the column's name alone would give, or None if it would leave a doubt."""
        try:
            return _Coding(self.column)._by_number(codes)
        except Ambiguity:
            return None

    def _by_number(self, codes: set[str]) -> set[str]:
        if self.kind == "either_way":
            raise self.doubt(_EITHER_WAY)
        if self.kind != "censored_flag" and self._has_an_unread_key():
            raise self.doubt(
                "Its name or label seems to explain the codes, but in a form that kmlearn cannot read."
            )
        if self.kind == "censored_flag":
            trial_flag = squashed(self.column.name) == "cnsr" and all(map(str.isdecimal, codes))
            if trial_flag or codes <= {"0", "1"}:
                self._check_not_reversed()
                return codes & {"0"}
        elif codes == {"1"} and self.kind == "status" and squashed(self.column.name) != "event":
            raise self.doubt(
                "In files that use 0 and 1, the value 1 is the event. In files that use 1 and 2, it means censored."
            )
        elif codes <= {"0", "1"}:
            return codes & {"1"}
        elif codes == {"1", "2"} and self.kind == "status":
            self.notes.append(
                Message(
                    "When the codes are 1 and 2, the program R takes 1 as censored and 2 as the event. This file was "
                    "read in the same way. If 1 is the event in your file, ",
                    instruction(event_value=1),
                    ".",
                )
            )
            return {"2"}
        if len(codes) > 2:
            rarest = self.column.cite(int(np.bincount(self.column.codes).argmin()))
            raise self.doubt(
                "There may be several kinds of event, or one value may be a typing mistake. "
                f"{rarest}, which is the rarest value."
            )
        raise self.doubt("These are not the usual codes for a column with this name.")

    def _check_not_reversed(self) -> None:
        """Warn if nearly every row has 1 under "censored", since some laboratories write that for a death."""
        ones = self.column.rows_where(lambda cell: code_of(cell) == "1")
        if len(ones) >= 20 and ones.mean() > 0.9 and squashed(self.column.name) == "censored":
            sentence = Message(
                f"{capital(self.column.phrase)} is 1 on nearly every row, so nearly every subject was read as "
                "censored. Some files use 1 for the event in a column with this name. If your file does, ",
                instruction(event_value=1),
                ".",
            )
            self.cautions.append(Caution(sentence))

    def _has_an_unread_key(self) -> bool:
        """Return whether the name or label has a key in an unknown form, such as "(0 dead, 1 alive)"."""
        aside = tidy(self.column.name).partition("(")[2]
        if any(map(str.isdigit, aside)) and any(map(str.isalpha, aside)):
            return True
        beside_a_code = re.findall(r"\b[0-9][ -]+(?:for |if |is )?([^\W\d]+)", self.column.description)
        return any(map(meaning_of, beside_a_code)) and not key_in(self.column.description)

    def _by_words(self, words: dict[str, str]) -> set[str]:
        meanings = {code: meaning_of(word) for code, word in words.items()}
        found = set(meanings.values())
        if None in found:
            unknown = [meanings[code_of(value)] for value in self.column.values].index(None)
            raise self.doubt(f"{self.column.cite(unknown)}, and kmlearn does not know what that means.")
        if found <= {YES, NO}:
            if self.kind == "either_way":
                raise self.doubt(_EITHER_WAY)
            found = {NO if self.kind == "censored_flag" else YES}
        elif len(found := found - {CENSORED}) > 1 or found & {YES, NO}:
            raise self.doubt("These may be several kinds of event.")
        return {code for code, meaning in meanings.items() if meaning in found}


def known_status(column: Column, options: Options) -> tuple[Array, Array]:
    """Return a mask of the rows that have a status, and a mask of the events."""
    known, event = ~lacks_status(column, options), np.zeros(len(column.codes), bool)
    if known.any():
        event[known] = read_status(column.table.keeping(known, "").column(column.position), options).event
    return known, event


def lacks_status(column: Column, options: Options) -> Array:
    """Return a mask of the rows whose status is missing, unless the user gave a blank or NA a meaning."""
    told = [value for value in (options.event_value, options.censored_value) if value is not None]
    meaningful = {code for value in told for code in codes_given(value)}
    return column.rows_where(lambda cell: is_absent(cell) and code_of(cell) not in meaningful)
