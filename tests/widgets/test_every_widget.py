"""What the notebook host promises of any explainer."""

import gc
import inspect
import random
import re
import weakref
from types import SimpleNamespace

import ipywidgets as ipw
import pytest
import traitlets
from bqplot import Figure, Lines
from ipywidgets.widgets.widget import _instances

import kmlearn as km
from kmlearn.explainers import EXPLAINERS
from kmlearn.web.view import View
from kmlearn.widgets.widget import WIDGET_VIEW
from tests.explainers.test_every_explainer import random_move
from tests.widgets.page import LAPTOP, PHONE, Page


@pytest.fixture(autouse=True)
def on_a_laptop(monkeypatch):
    monkeypatch.setattr("kmlearn.widgets.comm_view.CommView._last_room", LAPTOP)


def without_pictures(html):
    return re.sub(r'<div class="km-picture".*?</div>| name="[^"]*"', "", html)


@pytest.fixture(autouse=True)
def few_repeats(monkeypatch):
    monkeypatch.setattr("kmlearn.explainers.bias_lab.explainer.STUDIES", 12)
    monkeypatch.setattr("kmlearn.explainers.immortal_time_lab.explainer.STUDIES", 12)
    monkeypatch.setattr("kmlearn.explainers.logrank_lab.explainer.TRIALS", 12)


@pytest.mark.parametrize("name", EXPLAINERS)
def test_the_page_gets_the_sites_view_and_close_frees_every_widget(name):
    before, dice = set(_instances), random.Random(1)
    widget = getattr(km, name)()
    explainer, page = widget._repr_explainer_(), Page(widget)
    page.ask_for_bqplot()
    for _ in range(40):
        random_move(explainer, dice)
        assert without_pictures(page.html) == without_pictures(
            View(explainer, "", is_in_a_notebook=True).html(LAPTOP[0])
        )
        charts = [*explainer.scene.charts, *explainer.scene.side_charts]
        strips = sum(chart.height < 50 for chart in charts)  # these stay SVG
        assert len(page.figures) == page.html.count('class="km-chart"') - strips
        assert all(getattr(widget, trait) is getattr(explainer, trait) for trait in explainer.traits)
    parts = [
        weakref.ref(_instances[key]) for key in set(_instances) - before if _instances[key] is not widget
    ]
    widget.close()
    del explainer, page
    gc.collect()
    assert set(_instances) == before
    assert [part() for part in parts if part() is not None and part() is not widget.layout] == []
    assert repr(widget) == f"{name}(closed)"
    with pytest.raises(km.DataError, match="closed"):
        widget.picture()


@pytest.mark.parametrize("name", EXPLAINERS)
def test_shift_tab_shows_every_trait_with_a_line_on_it(name):
    kind = getattr(km, name)
    traits = kind.class_traits().keys() - ipw.VBox.class_traits().keys()
    for signature in (inspect.signature(kind), inspect.signature(kind().__init__)):
        named = {p.name: p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD}
        assert named.keys() == traits == set(re.findall(r"^(\w+) : .+\n    \S", kind.__doc__, re.MULTILINE))
    assert repr(kind(**{name: p.default for name, p in named.items() if p.default is not None})) == repr(
        kind()
    )


@pytest.mark.parametrize("name", EXPLAINERS)
def test_a_saved_notebook_gets_a_picture_and_the_key_numbers(name):
    bundle = getattr(km, name)()._repr_mimebundle_()
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert re.match(rf"{name}\b.*\d", bundle["text/plain"])
    assert WIDGET_VIEW in bundle


def test_each_kind_of_control_reaches_the_explainer():
    lab = km.BiasLab("sick_leave")
    page = Page(lab)
    page.use("set censoring", False)
    page.use("set time", "20")
    page.use("look_at", "1")
    assert (lab.censoring, lab.time, lab.view) == (False, 20, "hidden")

    loader = km.DataLoader()
    page = Page(loader)
    page.send({"do": "take_file_part", "id": "an upload that was broken off"}, b"1 ")
    page.use("upload", ["ward.txt", 6], file_parts=[b"3 5", b" 8+"])
    assert loader.cohort == km.parse("3 5 8+")


def test_the_svg_stands_in_until_the_page_can_load_bqplot():
    page = Page(km.StepThrough("3 5", step=1))
    assert (page.html.count("<svg"), page.figures) == (2, [])
    page.ask_for_bqplot()
    assert "<svg" not in page.html
    assert [type(figure) for figure in page.figures] == [Figure, Figure]
    heights = [mark.y.tolist() for mark in page.figures[1].marks if isinstance(mark, Lines)]
    assert [1, 1, 0.5, 0.5] in heights
    page.ask_for_bqplot(wanted=False)
    assert (page.html.count("<svg"), page.figures) == (2, [])


def test_the_page_gets_its_answer_even_if_an_observer_fails():
    widget = km.StepThrough()
    widget.observe(lambda _: 1 / 0, "step")
    page = Page(widget)
    with pytest.raises(ZeroDivisionError):
        page.use("by_hand next")
    assert page.carrier.answered == "1"
    assert "Step 1 of 10" in page.html


def test_an_explainer_inside_another_is_redrawn():
    practice = km.Practice("find_mistake")
    practice.show_solution()
    page = Page(practice)
    page.use("StepThrough: by_hand next")
    assert "Step 1 of 10" in page.html


def test_the_next_explainer_is_laid_out_for_the_room_that_the_last_one_had():
    page = Page(km.StepThrough())
    assert "km-beside" in page.html
    page.use(room=PHONE)
    assert "km-beside" not in page.html + Page(km.StepThrough()).html


def test_an_observer_sees_a_whole_change_and_can_make_another():
    lab, seen = km.BiasLab("sick_leave", view="bounds"), []
    lab.observe(lambda change: seen.append((change.new, lab.view, lab.strength)), "scenario")
    lab.observe(lambda _: setattr(lab, "n", 50), "view")
    with pytest.raises(km.DataError):
        lab.scenario = "nonsense"
    lab.scenario = "none"
    assert (seen, lab.n, "selected>50<" in Page(lab).html) == ([("none", "study", 0)], 50, True)


def test_traits_can_be_set_together():
    widget, seen = km.StepThrough(), []
    widget.observe(lambda change: seen.append(change.new), "step")
    with widget.hold_trait_notifications():
        widget.step = 2
        widget.step = 3
        assert seen == []
    assert (seen, widget.step) == ([3], 3)


def test_data_that_are_refused_leave_no_widget_behind():
    before = set(_instances)
    with pytest.raises(km.DataError):
        km.StudyClock(km.dataset("lung"))
    assert set(_instances) == before


def test_close_leaves_the_users_own_widgets_open_and_their_links_harmless():
    explainer, layout, slider = km.StepThrough(), ipw.Layout(), ipw.IntSlider()
    explainer.layout, explainer.children = layout, (*explainer.children, slider)
    traitlets.link((explainer, "step"), (slider, "value"))
    explainer.close()
    slider.value = 3
    assert layout.comm and slider.comm


@pytest.mark.parametrize(
    ("allow_stdin", "environment", "is_live"),
    [
        (True, {}, True),  # JupyterLab
        (False, {}, False),  # nbconvert, Quarto and Jupyter Book
        (False, {"SERVER_SOFTWARE": "voila/0.5.13"}, True),
        (False, {"KMLEARN_DRAW": "svg"}, True),
        (True, {"KMLEARN_DRAW": "picture"}, False),
    ],
)
def test_a_document_gets_the_picture_alone(monkeypatch, allow_stdin, environment, is_live):
    kernel = SimpleNamespace(get_parent=lambda: {"content": {"allow_stdin": allow_stdin}})
    monkeypatch.setattr("kmlearn.widgets.front_end.get_ipython", lambda: SimpleNamespace(kernel=kernel))
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    bundle = km.StepThrough()._repr_mimebundle_()
    assert (WIDGET_VIEW in bundle, "image/png" in bundle) == (is_live, True)
