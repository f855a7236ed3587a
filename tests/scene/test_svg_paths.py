"""The outlines that a line is written as, and the search for a free place for its name."""

import numpy as np
import pytest

from kmlearn.scene.labels import _any_within
from kmlearn.scene.svg import _path


def test_the_pen_is_lifted_over_a_point_that_is_not_finite():
    x = np.array([np.nan, 1, 2.26, np.nan, np.nan, 3, 4, 5, 6])
    y = np.array([0, 1, -2, 0, np.nan, 3, np.inf, 5, 6])
    assert _path(x, y) == "M1.0 1.0L2.3 -2.0M3.0 3.0M5.0 5.0L6.0 6.0"
    assert _path(np.array([]), np.array([])) == ""


@pytest.mark.parametrize("seed", range(20))
def test_a_box_is_blocked_exactly_where_it_covers_a_cell(seed):
    random = np.random.default_rng(seed)
    cells, (down, across) = random.random((12, 15)) < 0.03, random.integers(1, 13, 2)
    boxes = np.lib.stride_tricks.sliding_window_view(cells, (down, across))
    assert np.array_equal(_any_within(cells, down, across), boxes.any(axis=(2, 3)))
