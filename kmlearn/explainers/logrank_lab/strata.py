"""Show confounding in an invented study, in which the new drug goes mostly to severely ill patients."""

from dataclasses import replace

import numpy as np

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.comparison import Comparison, compare
from kmlearn.scene.curve_panel import axis_for, curves_chart, group_curves
from kmlearn.scene.effect_table import ratio_cells
from kmlearn.scene.model import Scene, Table

_END = 24
_MONTHS = {
    ("new", "mild"): (18, 22, 24),
    ("new", "severe"): (2, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12),
    ("old", "mild"): (11, 12, 13, 14, 15, 16, 17, 17, 18, 19, 20, 21, 23, 24),
    ("old", "severe"): (1, 2, 3),
}
_TIME, _DRUG, _STAGE = zip(
    *((month, *kind) for kind, months in _MONTHS.items() for month in months), strict=True
)
COHORT, STRATA = Cohort(_TIME, np.array(_TIME) < _END, group=_DRUG, unit="months"), np.array(_STAGE)


def _row(name: str, comparison: Comparison) -> list[str]:
    test = comparison.test
    return [
        name,
        words.number(test.observed[0]),
        words.decimals(test.expected[0], 1),
        *ratio_cells(comparison),
    ]


def scene(is_stratified: bool) -> Scene:
    x, pooled, within = axis_for(COHORT), compare(COHORT), compare(COHORT, strata=STRATA)
    compared = {"All patients": pooled}
    if is_stratified:
        parts = {name: COHORT.select(name == STRATA) for name in ("severe", "mild")}
        charts = [
            replace(
                curves_chart(group_curves(part), x, height=130),
                title=f"{name.capitalize()} illness: "
                + ", ".join(f"{len(arm)} on the {drug} drug" for drug, arm in part.by_group().items()),
            )
            for name, part in parts.items()
        ]
        charts[0] = replace(charts[0], x=x.bare())
        compared |= {f"{name.capitalize()} only": compare(part) for name, part in parts.items()}
        compared["Stratified"] = within
        sentence = (
            "The new drug went mostly to severely ill patients. The stratified test works out the expected deaths "
            "separately for mild and for severe illness, and then adds them. In both strata, patients on the new "
            f"drug have fewer deaths than expected. The stratified test gives {words.p_value(within.p_value)}. "
            "Each stratum has only 3 patients on one of the drugs, so the hazard ratio of a single stratum is only "
            "a rough guide."
        )
    else:
        charts = [curves_chart(group_curves(COHORT), x, height=260)]
        sentence = (
            "In this invented study, doctors chose which patients got the new drug. "
            "The patients on the new drug tend to die sooner than the patients on the old drug."
        )
    shown = within if is_stratified else pooled
    rows = [_row(name, comparison) for name, comparison in compared.items()]
    return Scene(
        f"LogRankLab(confounding, {'stratified' if is_stratified else 'pooled'}: "
        f"hazard ratio {ratio_cells(shown)[0]})",
        sentence,
        charts,
        tables=[Table(["New drug", "O", "E", "HR (Cox)", "95% confidence interval"], rows, words_first=True)],
        results=[shown.test],
    )
