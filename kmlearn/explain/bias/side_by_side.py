"""Several ways of analysing the same study."""

from collections.abc import Sequence

from kmlearn.explain import words
from kmlearn.explain.bias.common import HORIZON, Setting, corners, direction, style
from kmlearn.explain.scene import Line, Mark, Scene, Table

_BY_CLASS = {"stratified", "weighted"}


def scene(setting: Setting, analyses: Sequence[str]) -> Scene:
    scenario, truth = setting.scenario, setting.truth_line()
    marks: dict[str, Mark] = {"truth": truth}
    named, rows, values = [(truth, "truth")], [["Truth", "", words.decimals(setting.truth), ""]], []
    verdicts: dict[str, list[str]] = {}
    for analysis in analyses:
        look, estimate = style(scenario, analysis), setting.estimate(analysis)
        marks[analysis] = line = Line(
            *corners(estimate), look.colour, 3 if analysis == "weighted" else 2, look.dash
        )
        named.append((line, look.tag))
        value, limit = setting.value(estimate), scenario.limit(setting.time, analysis)
        verdict = direction(limit, setting.truth)
        cells = [words.decimals(number).replace(words.UNDEFINED, "none") for number in (value, limit)]
        rows.append([look.name, *cells, verdict])
        values.append(f"{look.tag} {cells[0]}")
        verdicts.setdefault(verdict, []).append(look.name)
    table = Table(
        ["Analysis", "This study", "Very large study", "Verdict"],
        rows,
        f"At {setting.when}",
        words_first=True,
    )
    numbers = ", ".join([f"truth {words.decimals(setting.truth)}", *values])
    chart = setting.chart(marks, named, f"The curve of each analysis. At {setting.when}: {numbers}.")
    if not analyses:
        sentence = "Tick an analysis to draw it."
    else:
        right = words.listing([f"“{name}”" for name in verdicts.get("right", [])]) or "none of these"
        sentence = (
            f"Given enough patients, what is right at {setting.when}? {words.capital(right)}. "
            f"{_about_classes(setting, analyses)}"
        )
    return Scene(setting.summary(numbers), setting.told(sentence.strip()), [chart], tables=[table])


def _about_classes(setting: Setting, analyses: Sequence[str]) -> str:
    if not _BY_CLASS & set(analyses):
        return ""
    study, until = setting.study, float(setting.estimate("stratified").known_until[0])
    if until < HORIZON:
        gone = "sick" if study._records.time[study.sick].max(initial=-1) == until else "well"
        return (
            f"In this study no {gone} patient is followed past {words.decimals(until, 1)} months. From there that "
            "class has no curve to average, and nobody who could be weighted to stand for it."
        )
    if setting.scenario._loss.noticed < 1:
        return (
            "Using health does not help: within each class, those who leave still differ from those who stay."
        )
    return "Stratifying and weighting are two routes to the same curve, for as long as both classes are followed."
