"""The tasks of lesson 2: the risk set, the product, the table, ties, and the blocks of probability."""

from fractions import Fraction

from kmlearn.core.curve import curve_of
from kmlearn.data.datasets import dataset
from kmlearn.data.typed_list import parse
from kmlearn.explainers.course.product_table import ProductRow, product_table
from kmlearn.explainers.course.shared import EIGHT, STEPPING, WORKED, just_before, treated
from kmlearn.explainers.tasks.task import Task

_TIMELINES, _CURVE = [0], [1]


def next_step() -> dict[str, Task]:
    guess = Task(
        "Two of these eight patients died, and each death lowered the curve by 1/8. Then three patients were "
        "censored. Now patient 6 dies, at 9 months. What will the height of the curve be after this death? "
        "Mark your guess on the "
        "dashed line in the lower chart.",
        curve_of(EIGHT)(9),
        wrong={
            5 / 8: (
                "censored_stay_at_risk",
                "That would be another fall of 1/8. It would be right if we knew that the three censored patients "
                "were still alive after 9 months, but we do not know that.",
            ),
            2 / 8: (
                "censoring_as_event",
                "That would be right if the three censored patients had all died by 9 months, but we do not know "
                "that. They were alive when they were last seen.",
            ),
        },
        why="Only three patients are still followed at 9 months, and one of the three dies. So the curve loses one "
        "third of its height, and falls from 0.75 to 0.5. This fall is 2/8, which is twice as large as each "
        "earlier fall.",
        start=just_before(6, EIGHT),
        then=WORKED,
        predict=True,
        at_time=9,
        within=0.075,
        label="Or type your guess",
    )
    return {"guess": guess}


def product_limit() -> dict[str, Task]:
    ten = dataset("ten_patients")
    at_13 = just_before(7, ten)
    return {
        "risk_set": Task(
            "These are the ten patients from the start of the lesson. The vertical line is at 13 months. "
            "Select every patient who is at risk at 13 months.",
            {7, 8, 9, 10},
            wrong={
                6: (
                    "censored_stay_at_risk",
                    "Patient 6 was last seen at 12 months. If patient 6 had died at 13 months, the study would not "
                    "have known. So patient 6 is not in this risk set.",
                ),
                7: (
                    "risk_set_after",
                    "Patient 7 dies at 13 months, and so was alive and still followed just before 13 months. "
                    "A patient who dies at a time is always in the risk set for that time.",
                ),
                **dict.fromkeys(
                    (8, 10),
                    (
                        "censored_dropped",
                        "Patients 8 and 10 are censored later. At 13 months they are alive and still followed, "
                        "so both are at risk.",
                    ),
                ),
                9: "Patient 9 is alive and still followed at 13 months, so patient 9 is at risk.",
                **dict.fromkeys(
                    range(1, 6),
                    (
                        "events_stay_at_risk",
                        "Patients 1 to 5 died before 13 months, so they are no longer at risk.",
                    ),
                ),
            },
            why="These four patients are the risk set at 13 months, because they are alive and still followed just "
            "before that time. So the number at risk is 4.",
            start=at_13,
            then=WORKED,
            charts=_TIMELINES,
        ),
        "factor": Task(
            "Look only at the patients who are at risk at 13 months. What proportion of these patients survive "
            "past 13 months?",
            Fraction(3, 4),
            wrong={
                1 / 4: (
                    "complement",
                    "That is the proportion who die at 13 months. The question asks for the proportion who survive.",
                ),
                9 / 10: (
                    "events_stay_at_risk",
                    "You divided by all ten patients. Divide by the number who are still at risk at 13 months.",
                ),
                3
                / 10: "Three patients do survive past 13 months, but you divided by all ten patients. Divide by the "
                "number who are still at risk at 13 months.",
                4 / 5: (
                    "censored_stay_at_risk",
                    "You kept patient 6 in the risk set, but patient 6 was last seen at 12 months.",
                ),
                2 / 3: (
                    "risk_set_after",
                    "You counted three patients at risk. Patient 7, who dies at 13 months, is in the risk set too.",
                ),
            },
            hint="Count the timelines that continue past the vertical line. Divide by the number of timelines that "
            "reach the vertical line.",
            why="Four patients are at risk and one of them dies, so the proportion who survive is 1 − 1/4 = 3/4. "
            "We call this proportion the factor for 13 months.",
            start=at_13,
            then=WORKED,
            charts=_TIMELINES,
        ),
        "multiply": Task(
            "The curve shows that an estimated 1/2 of all patients are alive just before 13 months. Of the patients "
            "who are alive then, an estimated 3/4 survive past 13 months. Estimate the proportion of all patients "
            "who survive past 13 months.",
            Fraction(3, 8),
            wrong={
                3 / 4: (
                    "last_factor",
                    "That is the factor for 13 months alone. The factor applies only to the half of the patients "
                    "who are still alive just before 13 months.",
                ),
                1
                / 4: "You subtracted 1/4 from 1/2. But the 1/4 who die are a quarter of the patients who are still "
                "alive, and not a quarter of all patients. Find three quarters of one half.",
                4 / 10: (
                    "censored_as_survivors",
                    "That is 1 − 6/10, which assumes that patient 6 survived past 13 months. We do not know that, "
                    "because patient 6 was last seen at 12 months.",
                ),
                3 / 10: (
                    "censoring_as_event",
                    "That assumes that patient 6 died by 13 months. We do not know that, because patient 6 was "
                    "alive when last seen, at 12 months.",
                ),
                5 / 8: (
                    "complement",
                    "That estimates the proportion who have died by 13 months. The question asks for the "
                    "proportion who survive.",
                ),
            },
            hint="Imagine 80 patients. Half of them are alive just before 13 months, and three quarters of that half "
            "survive. What proportion of the 80 patients is that?",
            why="Three quarters of one half is 1/2 × 3/4 = 3/8 = 0.375. We write Ŝ(13) = 0.375. Every step of the "
            "curve is found in this way: the new estimate is the previous estimate multiplied by the factor.",
            start=at_13,
            then=WORKED,
        ),
        "deeper": Task(
            "One death at 10 months lowered the curve by 0.1. One death at 13 months lowers the curve by 0.125. "
            "Why is the second fall larger?",
            "A censoring has made the risk set smaller",
            wrong={
                "Each fall is larger than the fall before it": "The first five falls are all 0.1, so a later fall is "
                "not always larger. Look at what happened between 10 and 13 months.",
                "The censored patient is counted as a death": (
                    "censoring_as_event",
                    "If patient 6 were counted as a death, the curve would fall at 12 months. But the curve stays "
                    "level at 12 months.",
                ),
            },
            why="The curve is at 0.5 before 13 months. If five patients were still at risk, one death would lower it "
            "by 0.5/5 = 0.1. But patient 6 was censored, so only four patients are at risk, and one death lowers "
            "the curve by 0.5/4 = 0.125.\n\nAfter a death, both the height and the number at risk are smaller, so the "
            "fall stays the same: 0.6/6 and 0.5/5 are both 0.1. After a censoring, only the number at risk is smaller.",
            start={"cohort": ten, "step": 7},
        ),
    }


def product_tables() -> dict[str, Task]:
    half_done = [
        ProductRow(2, 8),
        ProductRow(4, 7),
        ProductRow(
            7,
            5,
            wrong_at_risk={
                6: (
                    "censored_stay_at_risk",
                    "Patient 3 was censored at 5 months, and so is not at risk at 7 months.",
                ),
                4: ("risk_set_after", "Patient 4 dies at 7 months, and so is in the risk set at 7 months."),
            },
        ),
        ProductRow(
            12,
            2,
            wrong_at_risk={
                4: (
                    "censored_stay_at_risk",
                    "Patients 5 and 6 were censored at 9 and 10 months, and so are not at risk at 12 months.",
                ),
            },
        ),
    ]
    alone = [
        ProductRow(
            2,
            10,
            wrong_at_risk={
                9: ("risk_set_after", "The patient who dies at 2 months is in the risk set at 2 months."),
                4: ("censored_dropped", "The six censored patients are all still at risk at 2 months."),
            },
        ),
        *(
            ProductRow(time, at_risk, wrong_at_risk={at_risk + censored: ("censored_stay_at_risk", reply)})
            for time, at_risk, censored, reply in (
                (5, 8, 1, "The patient with the time 3+ is no longer at risk at 5 months."),
                (9, 5, 2, "The patients with the times 7+ and 8+ are no longer at risk at 9 months."),
                (13, 3, 1, "The patient with the time 11+ is no longer at risk at 13 months."),
            )
        ),
    ]
    return {
        "half_done": Task(
            "Eight patients have these times, in months: 2, 4, 5+, 7, 9+, 10+, 12, 15+. The first two rows of "
            "their table are done. Complete the other two rows.",
            product_table(half_done, rows_given=2),
            why="At 7 months, five patients are at risk, so Ŝ(7) = 0.75 × 4/5 = 0.6. Then two more patients are "
            "censored. At 12 months, only two patients are at risk, so Ŝ(12) = 0.6 × 1/2 = 0.3.",
            start={"cohort": parse("2 4 5+ 7 9+ 10+ 12 15+", unit="months")},
            charts=_TIMELINES,
        ),
        "alone": Task(
            "An exam gives you only the times. Ten patients have these times, in months: 9, 3+, 15+, 2, 11+, 5, "
            "16+, 7+, 13, 8+. Put the times in order on paper, and fill in the table. The curve appears when the "
            "table is right.",
            product_table(alone),
            why="In order, the times are 2, 3+, 5, 7+, 8+, 9, 11+, 13, 15+, 16+. The numbers at risk at the four "
            "deaths are 10, 8, 5 and 3. So Ŝ(13) = 9/10 × 7/8 × 4/5 × 2/3 = 0.42. The chart now shows the curve "
            "that this table gives.",
            start={"cohort": parse("9 3+ 15+ 2 11+ 5 16+ 7+ 13 8+", unit="months")},
            then={"step": -1},
            charts=_CURVE,
        ),
    }


def ties() -> dict[str, Task]:
    return {
        "tie": Task(
            "These 21 children were in remission from leukaemia. The first relapses are at 6 weeks, when three "
            "children relapse. A fourth child is censored at 6 weeks. What is the factor for 6 weeks? "
            "You can type a fraction.",
            Fraction(18, 21),
            wrong={
                17 / 20: (
                    "censored_leave_first",
                    "You removed the censored child from the risk set first. That child was seen without a relapse "
                    "at 6 weeks, and so still counts in the number at risk.",
                ),
                20 / 21: (
                    "ties_as_one",
                    "You counted only one relapse. Three children relapse at 6 weeks, so the number of events is 3.",
                ),
                17 / 21: (
                    "censoring_as_event",
                    "You counted the censored child as a fourth relapse. A censoring is never an event.",
                ),
                3 / 21: (
                    "complement",
                    "That is the proportion who relapse. The factor is the proportion who do not relapse.",
                ),
            },
            hint="The factor is 1 − dᵢ/nᵢ. Decide whether the censored child counts in nᵢ, in dᵢ, or in neither.",
            why="All 21 children are at risk at 6 weeks, including the censored child, and 3 children relapse. So "
            "the factor is 1 − 3/21 = 18/21 ≈ 0.857. After 6 weeks, 21 − 3 − 1 = 17 children are still "
            "at risk.",
            start=just_before(1, treated(), stop_at_censorings=False),
            then=WORKED,
            charts=_TIMELINES,
            within=0.004,
        ),
        "cancel": Task(
            "None of these 12 patients was censored. The first four factors give Ŝ(7) = 11/12 × 10/11 × 8/10 × 7/8. "
            "Notice which numbers cancel in this product. Use that pattern and the timelines to find Ŝ(27), without "
            "working out the other factors.",
            Fraction(2, 12),
            wrong={
                2 / 3: (
                    "last_factor",
                    "That is the factor for 27 months alone. Its denominator, 3, cancels with the numerator before "
                    "it. Which denominator never cancels?",
                ),
                10 / 12: (
                    "complement",
                    "That is the proportion who have died by 27 months. Ŝ(27) estimates the proportion who survive.",
                ),
                3 / 12: (
                    "event_at_t_left_out",
                    "Patient 10 dies at exactly 27 months, and so does not survive past 27 months.",
                ),
            },
            hint="Only the last numerator and the first denominator remain. The last numerator is the number of "
            "timelines that continue past the line at 27 months.",
            why="Each numerator cancels the next denominator, so Ŝ(7) = 7/12. What remains is the number of patients "
            "who are still alive, divided by 12. Two patients survive past 27 months, so Ŝ(27) = 2/12.",
            start=just_before(8, dataset("haemophilia")),
            then=WORKED,
            charts=_TIMELINES,
            label="Your estimate Ŝ(27)",
        ),
    }


def shares() -> dict[str, Task]:
    with_blocks = {"cohort": EIGHT, "show_blocks": True}
    return {
        "sliced": Task(
            "Each of eight patients began with a block of height 1/8. Two patients have died. Press Next once: "
            "patient 3 is censored, and that patient's block is cut into equal slices. How high is one slice?",
            Fraction(1, 40),
            wrong={
                1
                / 8: "That is the height of patient 3's whole block. Divide it by the number of patients who "
                "receive a slice.",
                1 / 5: "One slice is 1/5 of the block, but the block is only 1/8 high.",
                1
                / 48: "You cut the block into six slices. Patient 3 is no longer followed, and receives no slice.",
                1 / 56: (
                    "events_stay_at_risk",
                    "You cut the block into seven slices. Patients 1 and 2 have already died, and receive no slice.",
                ),
                3
                / 20: "That is the new height of a whole block, 1/8 plus one slice. How high is the slice alone?",
            },
            hint="Count the blocks that are still in the stack after patient 3 is censored. Each receives one equal "
            "slice of 1/8. You can type a fraction.",
            why="Five patients are still followed, so each slice is 1/8 ÷ 5 = 1/40 = 0.025. Each of the five blocks "
            "is now 1/8 + 1/40 = 3/20 high. The stack is still 6/8 high, so the curve does not fall at a censoring.",
            start=with_blocks | {"step": 2},
            then={"step": 3},
            controls=STEPPING,
            charts=_CURVE,
            within=0.001,
        ),
        "size": Task(
            "Press Next until patients 4 and 5 have been censored too, at 6 and 7 months. How high is patient 6's "
            "block then?",
            Fraction(1, 4),
            wrong={
                1
                / 8: "That was the height of the block at the start. Since then, patient 6 has received slices "
                "from three censored patients.",
                1 / 3: "The block is one third of the stack, but the stack is only 6/8 high.",
                1
                / 2: "You gave all three censored patients' blocks to patient 6. Patients 7 and 8 receive just as "
                "much as patient 6.",
            },
            hint="The stack is still 6/8 high, and all the blocks in the stack are equally high.",
            why="The stack is 6/8 high and has three equal blocks, so each block is 2/8 = 1/4 high. When patient 6 "
            "dies at 9 months, this block will leave the stack, and the curve will fall from 0.75 to 0.5. The product "
            "gives the same estimate, because 0.75 × 2/3 = 0.5.",
            start=with_blocks | {"step": 3},
            then={"step": 5},
            controls=STEPPING,
            charts=_CURVE,
        ),
        "move": Task(
            "Patient 5 is censored at 7 months. Suppose that we had followed patient 5 for longer. What is the "
            "earliest whole month of censoring that would raise Ŝ(9)? You can drag patient 5's ring to try it.",
            9,
            wrong={
                8: "Patient 5 would still be censored before the death at 9 months, so the risk set for that death "
                "would be the same as before.",
                10: (
                    "censored_leave_first",
                    "That raises the estimate, but an earlier month does too. Remember the "
                    "rule for a censoring that is tied with a death.",
                ),
            },
            hint="The estimate rises if patient 5 is in the risk set for the death at 9 months. What is the earliest "
            "time for which that is true?",
            why="A patient who is censored at 9 months is still at risk for a death at 9 months. So four patients are "
            "now at risk instead of three. The death of patient 6 lowers the curve by 0.75/4 = 0.1875, and Ŝ(9) = "
            "0.5625. Moving a censoring changes the estimate only if the patient then joins or leaves the risk set of "
            "a death.",
            start={"cohort": EIGHT, "step": 6},
            then={"cohort": parse("2 3 5+ 6+ 9+ 9 11 14+", unit="months"), "step": 5},
            controls="drag",
            label="Month",
        ),
    }
