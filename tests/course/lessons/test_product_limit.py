"""The product-limit estimate. The eight patients' times are 2 3 5+ 6+ 7+ 9 11 14+."""

from fractions import Fraction as F

from tests.explainers.driving import go_on, plain, reply, typed

ANSWERS = {
    "next_step/guess": F(6, 8) * F(2, 3),
    "product_limit/risk_set": "7, 8, 9 and 10",
    "product_limit/factor": F(3, 4),
    "product_limit/multiply": F(3, 8),
    # A fall is Ŝ/n. It is (5/10)/4 at 13 months, and would be (5/10)/5 = 1/10 if patient 6 were still followed.
    "product_limit/deeper": "A censoring has made the risk set smaller",
    # Of 2 4 5+ 7 9+ 10+ 12 15+, five times are 7 or more, and two are 12 or more. Ŝ(4) is 6/8.
    "product_tables/half_done": "5; 1; 4/5; 6/8 × 4/5; 2; 1; 1/2; 0.3",
    # In order, the times are 2 3+ 5 7+ 8+ 9 11+ 13 15+ 16+.
    "product_tables/alone": "10; 1; 9/10; 0.9; 8; 1; 7/8; 0.79; 5; 1; 4/5; 0.63; 3; 1; 2/3; 0.42",
    "ties/tie": F(18, 21),
    # With no censoring, the estimate is the proportion alive. Only the deaths at 30 and 32 are after 27.
    "ties/cancel": F(2, 12),
    # Patients 4 to 8 each receive a slice.
    "shares/sliced": F(1, 8) / 5,
    "shares/size": F(6, 8) / 3,
    # A censoring at the time of a death is still in the risk set for that death.
    "shares/move": 9,
}


def test_one_wrong_risk_set_is_marked_wrong_once_and_is_named():
    explainer = plain.StepThrough(tasks="product_tables/half_done")
    typed(explainer, "6; 1; 5/6; 0.625; 2; 1; 1/2; 0.3125")
    go_on(explainer)
    controls = [control for row in explainer.scene.controls.under for control in row.controls]
    marks = [control.mark for control in controls if getattr(control, "mark", "")]
    assert marks == ["wrong", "right", "carried", "carried", "right", "right", "right", "carried"]
    assert "Patient 3 was censored at 5 months" in reply(explainer)
