"""The course as one table: its parts, its lessons, and what each lesson teaches.

This is plain data, and it imports nothing. A lesson's tasks are written in `explainers/course/`, its topics in
`practice/topics/`, and its prose in `notebooks/`. To add a lesson, add one entry to LESSONS.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

THE_CURVE = "The curve"
WHEN_CENSORING_MISLEADS = "When censoring misleads"
TABLES_GROUPS_AND_CAUSES = "Tables, groups and causes"
ON_YOUR_OWN = "On your own"
READING_A_TRIAL = "Reading a trial"

# How many right answers make a skill secure. It takes more multiple-choice ones, since a guess can be right.
NEEDED, NEEDED_WITH_CHOICES = 3, 5


@dataclass(frozen=True)
class Skill:
    """Something that a student can do after a lesson, with the tasks and topics that show it.

    `tasks` leaves out predictions, because a wrong prediction costs nothing. `practice/mastery.py` has the rule.
    """

    name: str
    title: str
    tasks: tuple[str, ...]
    topics: tuple[str, ...]
    needed: int = NEEDED


@dataclass(frozen=True)
class Lesson:
    """One row of the course's table.

    Attributes
    ----------
    file : str
        The name of its notebook, without ".ipynb". It is also the address of its page.
    module : str
        The module of `explainers/course/` that has a function for each of its sets of tasks.
    task_sets : dict
        Each set of tasks, in the lesson's order, and the explainer that the set is for.
    remedies : dict
        For some of its tasks, the named mistakes that the task puts right. A student who keeps making one of
        those mistakes is sent to that task.
    skills : tuple of Skill
        What it teaches. Each practice topic is in one skill, of the lesson after which a student can answer it.
    """

    number: int
    part: str
    file: str
    title: str
    module: str = ""
    task_sets: Mapping[str, str] = field(default_factory=dict)
    remedies: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    skills: tuple[Skill, ...] = ()

    @property
    def topics(self) -> tuple[str, ...]:
        """The practice topics that it teaches."""
        return tuple(topic for skill in self.skills for topic in skill.topics)


LESSONS = (
    Lesson(
        0,
        THE_CURVE,
        "00_start_here",
        "Start here",
        module="start",
        task_sets={"first_guess": "StepThrough", "first_look": "StepThrough"},
        remedies={
            "first_look/read": (
                "groups_swapped",
                "one_curve_read",
                "next_row_read",
                "cut_axis_means_large_effect",
            )
        },
    ),
    Lesson(
        1,
        THE_CURVE,
        "01_censoring",
        "Censoring",
        module="censoring",
        task_sets={
            "calendar": "StudyClock",
            "shortcuts": "StepThrough",
            "endpoints": "StudyClock",
            "incomplete_data": "StudyClock",
        },
        remedies={
            "calendar/time": ("calendar_time", "followed_to_close"),
            "shortcuts/dropped": ("censored_dropped", "censoring_as_event"),
        },
        skills=(
            Skill(
                "coding",
                "Turn a patient's story into a time and a status",
                (
                    "calendar/time",
                    "calendar/earlier",
                    "calendar/later",
                    "shortcuts/dropped",
                    "shortcuts/survivors",
                    "endpoints/table",
                    "incomplete_data/truncation",
                    "incomplete_data/interval",
                ),
                ("coding",),
            ),
        ),
    ),
    Lesson(
        2,
        THE_CURVE,
        "02_product_limit",
        "The product-limit estimate",
        module="product_limit",
        task_sets={
            "next_step": "StepThrough",
            "product_limit": "StepThrough",
            "product_tables": "StepThrough",
            "ties": "StepThrough",
            "shares": "StepThrough",
        },
        remedies={
            "product_limit/risk_set": (
                "censored_stay_at_risk",
                "risk_set_after",
                "events_as_censored",
                "events_stay_at_risk",
                "survivors_as_at_risk",
            ),
            "product_limit/multiply": (
                "censored_as_survivors",
                "last_factor",
                "event_at_t_left_out",
                "at_risk_as_survivors",
            ),
            "ties/tie": ("censored_leave_first", "ties_as_one"),
        },
        skills=(
            Skill(
                "risk_set",
                "Count a risk set",
                ("product_limit/risk_set",),
                ("risk_set",),
            ),
            Skill(
                "estimate",
                "Calculate the Kaplan-Meier estimate at a given time",
                (
                    "product_limit/factor",
                    "product_limit/multiply",
                    "product_limit/deeper",
                    "ties/tie",
                    "ties/cancel",
                    "shares/sliced",
                    "shares/size",
                    "shares/move",
                ),
                ("survival_at", "ties"),
            ),
            Skill(
                "table",
                "Fill in and check a Kaplan-Meier table",
                ("product_tables/half_done", "product_tables/alone"),
                ("table", "find_mistake"),
            ),
        ),
    ),
    Lesson(
        3,
        THE_CURVE,
        "03_reading_the_curve",
        "Reading the curve",
        module="reading",
        task_sets={
            "how_sure": "CurveReader",
            "reading": "CurveReader",
            "confidence": "CurveReader",
            "tail": "CurveReader",
            "errors_and_areas": "CurveReader",
        },
        remedies={
            "reading/guess": ("median_needs_half",),
            "reading/median": ("median_of_times", "last_time_as_median"),
            "reading/risk": ("complement",),
            "tail/not_reached": ("not_reached_is_a_bug",),
            "tail/flat": ("flat_tail_means_cure", "tail_trusted", "tail_gap_means_large_effect"),
            "errors_and_areas/greenwood": (
                "variance_for_error",
                "greenwood_without_s",
                "greenwood_last_term",
                "binomial_error",
            ),
        },
        skills=(
            Skill(
                "reading",
                "Read survival and the median from a curve or a table",
                ("reading/median", "reading/risk", "reading/interval"),
                ("read_curve", "median"),
            ),
            Skill(
                "claims",
                "Say what a curve shows, and what it does not show",
                ("tail/not_reached", "tail/flat", "confidence/meaning"),
                ("reading_claims", "judge_curve"),
                NEEDED_WITH_CHOICES,
            ),
            Skill(
                "greenwood",
                "Calculate a standard error with Greenwood's formula",
                ("confidence/terms", "confidence/limits", "errors_and_areas/greenwood"),
                ("greenwood",),
            ),
        ),
    ),
    Lesson(
        4,
        WHEN_CENSORING_MISLEADS,
        "04_informative_dropout",
        "Informative dropout",
        module="dropout",
        task_sets={"cause_the_bias": "BiasLab", "noise_and_bias": "BiasLab"},
        remedies={
            "cause_the_bias/up": ("direction_reversed", "dropout_is_harmless"),
            "cause_the_bias/harmless": ("dropout_is_always_harmful", "equal_dropout_is_harmless"),
            "noise_and_bias/larger": ("larger_study_cures_bias", "narrow_interval_means_no_bias"),
        },
        skills=(
            Skill(
                "direction",
                "Say which way dropout biases a curve",
                (
                    "cause_the_bias/up",
                    "cause_the_bias/down",
                    "cause_the_bias/harmless",
                    "noise_and_bias/noise",
                    "noise_and_bias/larger",
                    "noise_and_bias/thousand",
                ),
                ("bias_direction",),
                NEEDED_WITH_CHOICES,
            ),
        ),
    ),
    Lesson(
        5,
        WHEN_CENSORING_MISLEADS,
        "05_what_can_be_done",
        "What can be done",
        module="remedies",
        task_sets={"remedies": "BiasLab", "weighting": "BiasLab", "beyond_repair": "BiasLab"},
        remedies={
            "beyond_repair/unrecorded": ("remedy_overrated",),
            "beyond_repair/worlds": ("data_can_test_independence",),
        },
        skills=(
            Skill(
                "dropout",
                "Judge what can be done about dropout",
                (
                    "remedies/stratify",
                    "remedies/weight",
                    "remedies/nobody_left",
                    "weighting/weights",
                    "weighting/estimate",
                    "weighting/stratified",
                    "beyond_repair/unrecorded",
                    "beyond_repair/shortcut",
                    "beyond_repair/worlds",
                    "beyond_repair/worst_case",
                    "beyond_repair/bounds",
                    "beyond_repair/conclusion",
                ),
                ("dropout_claims", "judge_dropout"),
                NEEDED_WITH_CHOICES,
            ),
        ),
    ),
    Lesson(
        6,
        WHEN_CENSORING_MISLEADS,
        "06_delayed_entry",
        "Delayed entry",
        module="entry",
        task_sets={
            "entry_ignored": "BiasLab",
            "late_entry": "StepThrough",
            "entry_table": "StepThrough",
            "later_start": "StepThrough",
        },
        remedies={"late_entry/risk_set": ("entry_ignored",)},
        skills=(
            Skill(
                "entry",
                "Estimate survival when patients enter late",
                (
                    "entry_ignored/remedy",
                    "late_entry/risk_set",
                    "late_entry/grows",
                    "late_entry/zero",
                    "entry_table/alone",
                    "later_start/factors",
                    "later_start/meaning",
                ),
                ("delayed_entry",),
            ),
        ),
    ),
    Lesson(
        7,
        TABLES_GROUPS_AND_CAUSES,
        "07_life_tables",
        "Life tables",
        module="life_tables",
        task_sets={
            "registry": "LifeTableLab",
            "actuarial": "LifeTableLab",
            "life_table_by_hand": "LifeTableLab",
        },
        remedies={"actuarial/row": ("withdrawals_in_full", "withdrawals_left_out", "p_and_q_swapped")},
        skills=(
            Skill(
                "life_table",
                "Work out a row of a life table",
                (
                    "actuarial/row",
                    "actuarial/narrow",
                    "actuarial/early",
                    "life_table_by_hand/table",
                    "life_table_by_hand/years_lived",
                    "life_table_by_hand/expectancy",
                    "life_table_by_hand/current",
                ),
                ("life_table",),
            ),
        ),
    ),
    Lesson(
        8,
        TABLES_GROUPS_AND_CAUSES,
        "08_comparing_groups",
        "Comparing groups",
        module="comparing",
        task_sets={
            "gap_by_chance": "LogRankLab",
            "expected_events": "LogRankLab",
            "logrank_by_hand": "LogRankLab",
            "other_statistics": "LogRankLab",
            "large_p_value": "LogRankLab",
        },
        remedies={
            "expected_events/expected": ("observed_for_expected", "other_group", "shares_from_start"),
            "logrank_by_hand/variance": ("variance_without_tie_factor",),
            "logrank_by_hand/chi_square": ("chi_square_doubled", "z_for_chi_square"),
            "other_statistics/simple": ("one_term_of_chi_square",),
            "large_p_value/crossing": ("large_p_means_equal",),
        },
        skills=(
            Skill(
                "logrank",
                "Work out a log-rank test by hand",
                (
                    "expected_events/expected",
                    "expected_events/sum",
                    "logrank_by_hand/variance",
                    "logrank_by_hand/table",
                    "logrank_by_hand/chi_square",
                    "other_statistics/simple",
                ),
                ("logrank", "logrank_table"),
            ),
            Skill(
                "comparing",
                "Compare two curves, and say what a p-value means",
                ("other_statistics/weights", "large_p_value/crossing"),
                ("compare_curves", "logrank_claims", "judge_logrank"),
                NEEDED_WITH_CHOICES,
            ),
        ),
    ),
    Lesson(
        9,
        TABLES_GROUPS_AND_CAUSES,
        "09_competing_risks",
        "Competing risks",
        module="competing",
        task_sets={"competing_risks": "BiasLab", "incidence_by_hand": "BiasLab"},
        remedies={
            "competing_risks/analysis": ("competing_event_as_censoring",),
            "incidence_by_hand/half_done": (
                "survival_of_same_row",
                "incidence_without_survival",
                "increase_for_incidence",
                "either_event_for_incidence",
            ),
        },
        skills=(
            Skill(
                "competing",
                "Say what a competing event does to an estimate",
                (
                    "competing_risks/by_hand",
                    "competing_risks/deaths_censored",
                    "competing_risks/analysis",
                    "competing_risks/agree",
                    "competing_risks/other_deaths",
                ),
                ("competing_risks",),
                NEEDED_WITH_CHOICES,
            ),
            Skill(
                "incidence",
                "Fill in a cumulative incidence table",
                ("incidence_by_hand/half_done", "incidence_by_hand/alone"),
                ("incidence_table",),
            ),
        ),
    ),
    Lesson(
        10,
        ON_YOUR_OWN,
        "10_your_own_data",
        "Your own data",
        module="own_data",
        task_sets={"status_codes": "DataLoader", "results_sentence": "DataLoader"},
        remedies={"status_codes/swapped": ("codes_swapped",)},
        skills=(
            Skill(
                "software",
                "Check status codes, and read what software prints",
                (
                    "status_codes/swapped",
                    "status_codes/count",
                    "status_codes/censor",
                    "results_sentence/median",
                    "results_sentence/interval",
                    "results_sentence/comparison",
                ),
                ("read_output",),
            ),
        ),
    ),
    Lesson(11, ON_YOUR_OWN, "11_practice", "Practice"),
    Lesson(
        12,
        READING_A_TRIAL,
        "12_hazard",
        "The hazard",
        module="hazard",
        task_sets={"steady_rate": "HazardLab", "hazard_in_data": "HazardLab", "hazard_shapes": "HazardLab"},
        remedies={
            "hazard_shapes/area": ("hazard_as_probability",),
            "hazard_in_data/rate": ("subjects_for_time_at_risk", "full_time_for_all"),
            "hazard_in_data/sum": (
                "hazards_over_first_n",
                "minus_log_for_nelson_aalen",
            ),
            "hazard_shapes/conditional": ("condition_ignored",),
        },
        skills=(
            Skill(
                "hazard",
                "Calculate and interpret a hazard",
                (
                    "hazard_in_data/rate",
                    "hazard_in_data/person_years",
                    "hazard_in_data/sum",
                    "hazard_shapes/area",
                    "hazard_shapes/halving",
                    "hazard_shapes/bathtub",
                    "hazard_shapes/flat",
                    "hazard_shapes/conditional",
                ),
                ("hazard",),
            ),
        ),
    ),
    Lesson(
        13,
        READING_A_TRIAL,
        "13_immortal_time",
        "Immortal time",
        module="immortal",
        task_sets={
            "immortal_time": "ImmortalTimeLab",
            "more_patients": "ImmortalTimeLab",
            "mending": "ImmortalTimeLab",
            "two_biases": "ImmortalTimeLab",
        },
        remedies={
            "immortal_time/guess": ("grouped_by_the_future",),
            "mending/time_at_risk": ("waiting_time_dropped",),
        },
        skills=(
            Skill(
                "immortal_time",
                "Spot immortal time, and correct for it",
                (
                    "immortal_time/who",
                    "immortal_time/wait",
                    "more_patients/larger",
                    "mending/left_out",
                    "mending/landmark",
                    "mending/moving",
                    "mending/time_at_risk",
                    "mending/stanford",
                    "two_biases/screening",
                    "two_biases/cycles",
                ),
                ("immortal_time", "judge_immortal_time"),
                NEEDED_WITH_CHOICES,
            ),
        ),
    ),
    Lesson(
        14,
        READING_A_TRIAL,
        "14_size_of_an_effect",
        "The size of an effect",
        module="effect_size",
        task_sets={
            "half_the_hazard": "LogRankLab",
            "half_the_risk": "LogRankLab",
            "effect_size": "LogRankLab",
            "proportional_hazards": "LogRankLab",
            "power": "LogRankLab",
            "confounding": "LogRankLab",
        },
        remedies={
            "effect_size/meaning": ("hazard_ratio_as_risk_ratio",),
            "power/large_p": ("small_p_means_large_effect", "interval_with_1_means_no_effect"),
        },
        skills=(
            Skill(
                "effect",
                "Interpret a hazard ratio and its confidence interval",
                (
                    "half_the_risk/halve",
                    "effect_size/ratio",
                    "effect_size/interval",
                    "effect_size/simple",
                    "effect_size/meaning",
                    "effect_size/area",
                    "proportional_hazards/distance",
                    "proportional_hazards/judge",
                    "power/size",
                    "power/false_alarm",
                    "power/large_p",
                    "power/tail",
                    "confounding/larger",
                ),
                ("judge_effect",),
                NEEDED_WITH_CHOICES,
            ),
        ),
    ),
    Lesson(
        15,
        READING_A_TRIAL,
        "15_dropout_in_a_trial",
        "Dropout in a trial",
        module="trial_dropout",
        task_sets={
            "useless_drug": "TrialLab",
            "fair_or_not": "TrialLab",
            "reading_the_marks": "TrialLab",
            "how_much": "TrialLab",
            "keep_following": "TrialLab",
        },
        skills=(
            Skill(
                "trial",
                "Judge whether dropout makes a trial unfair",
                (
                    "fair_or_not/hide",
                    "reading_the_marks/warning",
                    "reading_the_marks/unseen",
                    "how_much/lung",
                    "how_much/leukaemia",
                ),
                ("judge_trial",),
                NEEDED_WITH_CHOICES,
            ),
        ),
    ),
    Lesson(
        16,
        READING_A_TRIAL,
        "16_reading_a_paper",
        "Reading a paper",
        module="paper",
        task_sets={"first_paper": "TrialLab", "checking_claims": "TrialLab", "real_trial": "TrialLab"},
        skills=(
            Skill(
                "paper",
                "Check a paper's claim against its figure",
                (
                    "checking_claims/followed",
                    "checking_claims/uneven",
                    "checking_claims/tail",
                    "checking_claims/competing",
                    "checking_claims/interval",
                    "real_trial/conclusion",
                ),
                ("appraise",),
            ),
        ),
    ),
)

PARTS = tuple(dict.fromkeys(lesson.part for lesson in LESSONS))
LESSON_OF_FILE = {lesson.file: lesson for lesson in LESSONS}
LESSON_OF_SET = {name: lesson for lesson in LESSONS for name in lesson.task_sets}
LESSON_OF_TOPIC = {topic: lesson for lesson in LESSONS for topic in lesson.topics}
LESSON_OF_SKILL = {skill: lesson for lesson in LESSONS for skill in lesson.skills}
SKILLS = tuple(LESSON_OF_SKILL)
SKILL_OF_TOPIC = {topic: skill for skill in SKILLS for topic in skill.topics}
SKILL_OF_TASK = {task: skill for skill in SKILLS for task in skill.tasks}
TASK_FOR_MISTAKE = {
    mistake: task for lesson in LESSONS for task, mistakes in lesson.remedies.items() for mistake in mistakes
}


def lesson_of_task(name: str) -> Lesson:
    """The lesson that has a task, such as "product_limit/risk_set", or a whole set of tasks."""
    return LESSON_OF_SET[name.partition("/")[0]]


def explainer_of_task(name: str) -> str:
    """The name of the explainer that a task, or a whole set of tasks, is for."""
    return lesson_of_task(name).task_sets[name.partition("/")[0]]
