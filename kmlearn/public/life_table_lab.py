"""`km.LifeTableLab`."""

from dataclasses import KW_ONLY
from typing import Literal

from kmlearn.core.cohort import Cohort
from kmlearn.core.life_table import LifeTable
from kmlearn.explainers.life_table_lab import explainer
from kmlearn.public.base import WithSteps
from kmlearn.public.declaring import Converted, Setting, declares, shared


@declares(explainer.LifeTableLab)
class LifeTableLab(WithSteps):
    """Build an actuarial life table row by row, and compare it with the Kaplan-Meier curve.

    >>> lab = LifeTableLab("3 5+ 8 12", width=10, step=1)
    >>> lab
    LifeTableLab(4 subjects in 2 intervals; row 1: Ŝ(just before 10) ≈ 0.429)
    """

    cohort: Converted[Cohort | None, Cohort | LifeTable | str | None] = shared()
    _: KW_ONLY
    view: Setting[Literal["table", "withdrawals"]] = shared()
    width: Setting[float | None] = shared()
    withdrawal_time: Setting[float] = shared()

    @property
    def table(self) -> LifeTable:
        """The whole table at the present width."""
        return self._get("table")
