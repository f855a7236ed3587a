"""The one list of named mistakes, for tasks and Practice, and the result that each mistake in arithmetic gives."""

from collections.abc import Callable
from fractions import Fraction

from kmlearn.practice.pencil import Row, Rows, Subject, Subjects, is_followed, product, until

# Each title completes both "a mistake in which ..." and "... if ...". Saved progress uses the names, so they stay.
TITLES = {
    "censored_stay_at_risk": "censored subjects are kept in the risk set after they are censored",
    "censored_dropped": "censored subjects are left out of the data from the start",
    "censoring_as_event": "a censored time is counted as an event",
    "censored_as_survivors": "censored subjects are counted as known survivors",
    "censored_leave_first": "a subject who is censored at an event time is left out of that time's risk set",
    "risk_set_after": "the risk set is counted after the event time instead of before it",
    "ties_as_one": "several events at the same time are counted as one event",
    "last_factor": "only the last factor is given, and not the product of all the factors",
    "complement": "the probability of the event is confused with the probability of no event",
    "entry_ignored": "subjects who enter late are counted as at risk from time 0",
    "median_of_times": "the middle value of the recorded times is given as the median survival time",
    "codes_swapped": "the codes for event and censoring are swapped",
    "withdrawals_in_full": "subjects who withdraw are counted as at risk for the whole interval",
    "withdrawals_left_out": "subjects who withdraw are not counted as at risk at all",
    "event_at_t_left_out": "an event exactly at time t is left out of Ŝ(t)",
    "events_stay_at_risk": "subjects are kept in the risk set after their event",
    "calendar_time": "time is counted from the start of the study, and not from the subject's own start",
    "followed_to_close": "a subject who was lost to follow-up is counted as followed to the end of the study",
    "last_time_as_median": "the last follow-up time is given as the median",
    "variance_for_error": "the variance is given in place of the standard error",
    "greenwood_without_s": "the square root in Greenwood's formula is not multiplied by Ŝ(t)",
    "greenwood_last_term": "only the last term of Greenwood's sum is used",
    "binomial_error": "the standard error of a simple proportion is used, although some times are censored",
    "p_and_q_swapped": "the probabilities of surviving (p) and of the event (q) are swapped",
    "observed_for_expected": "the observed number of events, O, is given in place of the expected number, E",
    "other_group": "the expected number of events is worked out for the other group",
    "shares_from_start": "the expected events are worked out from the groups' sizes at the start, "
    "and not from the risk sets",
    "direction_reversed": "the direction of the bias is reversed",
    "not_reached_is_a_bug": "a median that is not reached is taken to be an error",
    "median_needs_half": "the median is thought to exist only if half of the subjects have an observed event",
    "flat_tail_means_cure": "a flat end of the curve is taken to show that the risk has become low, or that the "
    "subjects are cured",
    "dropout_is_harmless": "dropout is taken to be harmless",
    "dropout_is_always_harmful": "dropout is taken to be harmful whatever its cause",
    "larger_study_cures_bias": "a larger study is wrongly expected to remove bias",
    "remedy_overrated": "a method is wrongly expected to correct for a cause of dropout that was never recorded",
    "data_can_test_independence": "the data alone are wrongly expected to show whether dropout is harmless",
    "competing_event_as_censoring": "a competing event is treated as censoring",
    "large_p_means_equal": "a large p-value is taken to show that the curves are equal, or likely to be equal",
    "at_risk_as_survivors": "the proportion still at risk is given in place of Ŝ",
    "survivors_as_at_risk": "the number at risk is worked out from Ŝ, which ignores censoring",
    "tail_trusted": "the end of the curve is trusted, although few subjects are at risk there",
    "groups_swapped": "a higher curve is taken to mean more events",
    "one_curve_read": "the height of one curve is given in place of the difference between the two curves",
    "hazard_as_probability": "a hazard, which is a rate, is treated as a probability",
    "subjects_for_time_at_risk": "the events are divided by the number of subjects, "
    "and not by their total time at risk",
    "full_time_for_all": "every subject is counted as at risk for the longest follow-up time",
    "hazards_over_first_n": "the events at each time are divided by the number at the start, "
    "and not by the number at risk",
    "condition_ignored": "conditional survival is worked out from time 0, and not from the later start time",
    "hazard_ratio_as_risk_ratio": "a hazard ratio is read as a ratio of risks or of medians",
    "one_term_of_chi_square": "one group's (O − E)²/E is given as the whole chi-square statistic",
    "grouped_by_the_future": "subjects are put into groups at time 0 by something that happens to them later",
    "waiting_time_dropped": "the time spent waiting for treatment is not counted in either group",
    "next_row_read": "Ŝ is read from the next event time, and not from the last event time so far",
    "events_as_censored": "everybody who left the risk set is counted as censored, although some had the event",
    "chi_square_doubled": "the two groups' values of (O − E)²/V are added, "
    "although each is already the whole statistic",
    "equal_dropout_is_harmless": "equal dropout in both arms is taken to be harmless",
    "interval_with_1_means_no_effect": "an interval for a hazard ratio that contains 1 is read as no effect",
    "narrow_interval_means_no_bias": "a narrow confidence interval is read as a sign that there is no bias",
    "tail_gap_means_large_effect": "a gap between the tails of two curves is read as a large effect",
    "cut_axis_means_large_effect": "a gap on a vertical axis that does not start at 0 is read as a large effect",
    "minus_log_for_nelson_aalen": "−ln Ŝ is given in place of the Nelson-Aalen estimate",
    "sorted_input_assumed": "the times are assumed to be in increasing order",
    "tied_time_repeated": "the factor for a time with several events is used more than once",
    "t_ignored": "the product includes events after time t",
    "variance_without_tie_factor": "the factor (n − d)/(n − 1) is left out of the variance",
    "z_for_chi_square": "z is given in place of its square, the chi-square statistic",
    "survival_of_same_row": "the survival of the same row is used in place of the previous survival",
    "incidence_without_survival": "the fractions d/n are added without multiplying by Ŝ",
    "increase_for_incidence": "one row's increase is given in place of the cumulative incidence",
    "either_event_for_incidence": "the probability of either event is given in place of one kind of event",
    "small_p_means_large_effect": "a small p-value is read as a large effect",
}


def likely(mistake: str, explanation: str) -> str:
    """Explain a mistake in the student's own numbers, and then name it."""
    return f"{explanation} This looks like a known mistake, in which {TITLES[mistake]}."


# Who a student puts in the risk set at t.
WRONG_RISK_SETS: dict[str, Callable[[Subject, int], bool]] = {
    "censored_stay_at_risk": lambda s, t: s.entry < t and (t <= s.time or not s.event),
    "censored_dropped": lambda s, t: is_followed(s, t) and s.event,
    "censored_leave_first": lambda s, t: is_followed(s, t) and (s.event or s.time > t),
    "risk_set_after": lambda s, t: s.entry < t < s.time,
    "entry_ignored": lambda s, t: t <= s.time,
    "events_stay_at_risk": lambda s, t: s.entry < t and (t <= s.time or s.event),
}


def _table(subjects: Subjects, at_risk: Callable[[Subject, int], bool] = is_followed) -> list[Row]:
    times = [subject.time for subject in subjects if subject.event]
    return [Row(t, len([s for s in subjects if at_risk(s, t)]), times.count(t)) for t in sorted(set(times))]


def censoring_as_event(subjects: Subjects) -> list[Row]:
    return _table([Subject(s.time, True, s.entry) for s in subjects])


def codes_swapped(subjects: Subjects) -> list[Row]:
    return _table([Subject(s.time, not s.event, s.entry) for s in subjects])


def ties_as_one(subjects: Subjects) -> list[Row]:
    return [Row(row.time, row.n, 1) for row in _table(subjects)]


def tied_time_repeated(subjects: Subjects) -> list[Row]:
    return [row for row in _table(subjects) for _ in range(row.d)]


def every_tied_row_repeated(subjects: Subjects) -> list[Row]:
    """As `tied_time_repeated`, in a loop that also meets the censored times."""
    return [row for row in _table(subjects) for subject in subjects if subject.time == row.time]


def sorted_input_assumed(subjects: Subjects) -> list[Row]:
    return [Row(s.time, len(subjects) - i, 1) for i, s in enumerate(subjects) if s.event]


WRONG_TABLES = {
    mistake.__name__: mistake
    for mistake in (
        censoring_as_event,
        codes_swapped,
        ties_as_one,
        tied_time_repeated,
        every_tied_row_repeated,
        sorted_input_assumed,
    )
}


def table_with(mistake: str, subjects: Subjects) -> list[Row]:
    """The table that a student gets who makes this mistake in counting."""
    if mistake in WRONG_RISK_SETS:
        return _table(subjects, WRONG_RISK_SETS[mistake])
    return WRONG_TABLES[mistake](subjects)


# What a student reports as S(t), given the right table and the number of subjects.
WRONG_REPORTS: dict[str, Callable[[Rows, float, int], Fraction]] = {
    "censored_as_survivors": lambda rows, t, size: 1 - Fraction(sum(row.d for row in until(rows, t)), size),
    "last_factor": lambda rows, t, size: product(until(rows, t)[-1:]),
    "complement": lambda rows, t, size: 1 - product(until(rows, t)),
    "event_at_t_left_out": lambda rows, t, size: product([row for row in rows if row.time < t]),
    "t_ignored": lambda rows, t, size: product(rows),
}


def survival_with(mistake: str, subjects: Subjects, t: float) -> Fraction | None:
    """The S(t) that a student gets who makes this mistake. None if they would divide by 0."""
    if mistake in WRONG_REPORTS:
        return WRONG_REPORTS[mistake](_table(subjects), t, len(subjects))
    rows = until(table_with(mistake, subjects), t)
    return product(rows) if all(row.n for row in rows) else None


def median_of_times(subjects: Subjects) -> Fraction:
    times = sorted(subject.time for subject in subjects)
    return Fraction(times[(len(times) - 1) // 2] + times[len(times) // 2]) / 2


def median_with(mistake: str, subjects: Subjects) -> Fraction | None:
    """The median that a student gets who makes this mistake. None if their curve never gets down to a half."""
    if mistake == "median_of_times":
        return median_of_times(subjects)
    if mistake == "last_time_as_median":
        return Fraction(max(subject.time for subject in subjects))
    rows = table_with(mistake, subjects)
    return next((Fraction(row.time) for i, row in enumerate(rows) if 2 * product(rows[: i + 1]) <= 1), None)


# The effective number n′ of a life table, from the number entering and the number withdrawn.
WRONG_EFFECTIVE_NUMBERS: dict[str, Callable[[int, int], int]] = {
    "withdrawals_in_full": lambda entering, withdrawn: entering,
    "withdrawals_left_out": lambda entering, withdrawn: entering - withdrawn,
}
