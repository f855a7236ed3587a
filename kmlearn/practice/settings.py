"""The studies that questions are set in."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Setting:
    """Each field is a piece of a sentence. The first setting shows how they fit."""

    noun: str
    unit: str
    span: str
    origin: str
    event: str
    had_event: str
    free: str
    lost: str
    high_risk_leave: str
    low_risk_leave: str
    unrelated_leave: str
    warning_sign: str
    competing_event: str
    own_units: str = ""
    programme: str = "a special programme"  # completes "Some patients join"
    is_event_wanted: bool = False
    formerly_free: str = ""  # the released words for `free`, which a saved answer may contain

    @property
    def plural(self) -> str:
        return f"{self.noun}s"

    @property
    def units(self) -> str:
        return self.own_units or f"{self.unit}s"

    def opening(self, size: int) -> str:
        return f"A study follows {size} {self.plural} {self.span}."

    def opening_for_times(self, size: int) -> str:
        return f"{self.opening(size)} Times are in {self.units}. A + after a time means that it is censored."


_MAINTENANCE = "a maintenance programme (an engineer starts to service them regularly)"

# Seeds choose from these by position, so none can be added, removed or moved.
SETTINGS = (
    Setting(
        noun="patient",
        unit="month",
        span="from surgery until relapse",
        origin="had surgery",
        event="relapse",
        had_event="relapsed",
        free="free of relapse",
        lost="moved abroad",
        high_risk_leave="Patients who feel their symptoms returning often go to another hospital",
        low_risk_leave="Patients who feel fully well often stop coming to check-ups",
        unrelated_leave="To save money, the hospital stops following some patients, who are chosen by lottery",
        warning_sign="tumour stage",
        competing_event="died without a relapse",
    ),
    Setting(
        noun="patient",
        unit="month",
        span="from a kidney transplant until the graft (the new kidney) fails",
        origin="had the transplant",
        event="graft failure",
        had_event="lost the graft",
        free="free of graft failure",
        lost="withdrew from the study",
        high_risk_leave="Patients whose grafts are starting to fail are often sent to a specialist elsewhere",
        low_risk_leave="Patients with the best kidney function are often sent back to their own doctor",
        unrelated_leave="A computer fault ends the follow-up of patients with an odd record number",
        warning_sign="donor's age",
        competing_event="died with a working graft",
    ),
    Setting(
        noun="pump",
        unit="week",
        span="from installation until the seal leaks",
        origin="was installed",
        event="a leak",
        had_event="leaked",
        free="free of leaks",
        lost="was sold",
        high_risk_leave="Engineers often remove pumps that start to vibrate, a sign of a worn seal",
        low_risk_leave="The pumps in the best condition are often chosen to be sold",
        unrelated_leave="Some pumps, picked by lottery, are taken away for a training course",
        warning_sign="working pressure",
        competing_event="were scrapped, with no leak, when the motor burnt out",
        programme=_MAINTENANCE,
    ),
    Setting(
        noun="fan",
        unit="week",
        span="from first use until a bearing (a part of the electric motor) fails",
        origin="was switched on",
        event="bearing failure",
        had_event="had a bearing failure",
        free="free of bearing failure",
        lost="was sent to another site",
        high_risk_leave="Fans that become noisy, a sign of a worn bearing, are often removed early",
        low_risk_leave="The smoothest-running fans are often borrowed for another job",
        unrelated_leave="The lab has too little space and removes some fans, chosen by tossing a coin",
        warning_sign="running temperature",
        competing_event="were destroyed by a short circuit while the bearing still worked",
        programme=_MAINTENANCE,
    ),
    Setting(
        noun="job seeker",
        unit="week",
        span="from registering until they find a job",
        origin="registered",
        event="finding a job",
        had_event="found a job",
        free="without a job",
        lost="stopped answering the survey",
        high_risk_leave="Job seekers who are about to be hired often stop answering the survey",
        low_risk_leave="Job seekers with the least chance of a job often stop answering the survey",
        unrelated_leave="A budget cut ends the interviews for a random part of the sample",
        warning_sign="level of training",
        competing_event="retired permanently without finding a job",
        is_event_wanted=True,
    ),
    Setting(
        noun="teacher",
        unit="month",
        span="from starting a job until they resign from it",
        origin="started the job",
        event="resignation",
        had_event="resigned",
        free="in the job",
        lost="withdrew from the survey",
        high_risk_leave="Unhappy teachers, who are the most likely to resign, often drop out of the survey",
        low_risk_leave="Happy teachers, who are the least likely to resign, often drop out of the survey",
        unrelated_leave="The researchers shorten their list by dropping teachers at random",
        warning_sign="type of contract",
        competing_event="lost the job when their school closed",
        formerly_free="in the post",
    ),
)

Settings = Sequence[Setting]
FIELDS = {"medicine": SETTINGS[:2], "engineering": SETTINGS[2:4], "social_science": SETTINGS[4:]}


def with_unwanted_event(settings: Settings) -> Settings:
    """Keep the settings in which a higher curve is better, for a question that speaks of better and worse."""
    return [setting for setting in settings if not setting.is_event_wanted]
