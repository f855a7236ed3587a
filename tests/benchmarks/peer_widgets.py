"""The same pictures made the usual way, with interact, lifelines and matplotlib. page.py runs this in a notebook."""

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
from lifelines import KaplanMeierFitter

import kmlearn as km


def stepper():
    cohort = km.dataset("ten_patients")
    times, events, rows = np.array(cohort.time), np.array(cohort.event), np.arange(len(cohort))

    def draw(step):
        now = times[step % len(times)]
        curve = KaplanMeierFitter().fit(times, events).survival_function_.loc[:now].iloc[:, 0]
        _, (above, below) = plt.subplots(2, sharex=True, figsize=(5.6, 4))
        above.hlines(rows, 0, times, colors=np.where(times >= now, "tab:blue", "lightgrey"))
        above.plot(times[events], rows[events], "D", times[~events], rows[~events], "o")
        above.axvline(now, linestyle="--")
        below.step(curve.index, curve, where="post")
        below.set(ylim=(0, 1), xlabel="Time (months)", ylabel="Survival S(t)")
        plt.show()

    panel = ipywidgets.interactive(draw, step=ipywidgets.IntSlider(max=1000))
    button = ipywidgets.Button(description="Next")
    button.on_click(lambda _: setattr(panel.children[0], "value", panel.children[0].value + 1))
    return ipywidgets.VBox([button, panel]).add_class("peer")


def bias_slider():
    study, grid = km.scenario("none").sample(200, 1), np.linspace(0, 30, 200)
    truth, luck = km.scenario("none").truth(grid), np.random.default_rng(1).exponential(size=200)

    def draw(rate):
        leaves = luck / np.where(study.sick, rate, 0.01)
        fit = KaplanMeierFitter().fit(np.minimum(study.true_time, leaves), study.true_time <= leaves)
        estimate = fit.survival_function_at_times(grid)
        _, ax = plt.subplots(figsize=(9.3, 3.1))
        ax.plot(grid, truth, grid, estimate)
        ax.fill_between(grid, truth, estimate, alpha=0.2)
        ax.set(ylim=(0, 1), xlabel="Time (months)", ylabel="Survival S(t)")
        plt.show()

    slider = ipywidgets.FloatSlider(0.05, min=0.01, max=0.5, step=0.01)
    return ipywidgets.interactive(draw, rate=slider).add_class("peer")
