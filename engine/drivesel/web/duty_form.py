"""Makes the duty form from kb/duty.toml and kb/applications.toml."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import ClassVar

from drivesel.catalogue.records import Series
from drivesel.core.errors import Problem
from drivesel.core.fields import Field, Number
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.duty.consistency import LOAD_KEYS, machine_keys, speed_key
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.duty import applications, duty_knowledge, typical
from drivesel.saved.model import SearchOptions
from drivesel.web.forms import Control, Form, FormSection, control, split_list, typed_form, whole_number

# What an address may hold besides a duty's keys.
CONTROLS = (
    *("speeds", "given", "series", "single_stage", "others", "limit"),
    *("drive", "compare", "revision", "done", "saved", "units", "clear"),
)

# These are always on show, where the other conditions of service are folded away.
_COMMON = ("machine_kind", "load", "hours_per_day", "starts_per_hour", "mounting", "supply_hz", "name")
_SHAFT_SPEED_KEYS = ("speed_min", "speed_max", "speed")
_SPEED_KEYS = (*_SHAFT_SPEED_KEYS, "line_speed_min", "line_speed_max", "line_speed")
# The two switches, which choose how the speed and the load are given.
_SPEEDS = Control("speeds", tr("Speed"), "radio", {"range": tr("Variable"), "fixed": tr("Fixed")})
_GIVEN = Control(
    "given", tr("Given as"), "radio", {"torque": tr("Torque"), "power": tr("Power"), "points": tr("Curve")}
)
_PICK = tr("Click for typical values")
OTHERS = Control("others", tr("Also list drives from outside our range"), "check", wide=True)


def _control(key: Field, default: object, application: str, hidden: bool) -> Control:
    """Make a duty key's box, which suggests the values that are typical of the application."""
    is_free_text = not (key.choices or isinstance(key, Number))
    is_wide = is_free_text or key.key in (*LOAD_KEYS, "machine_kind")
    unit = "" if key.choices or key.unit == "1/h" else key.unit
    box = replace(control(replace(key, default=default), wide=is_wide), hidden=hidden, unit=unit)
    # A hidden box keeps a list too, which the page refills when the machine changes.
    suggestions = typical().values_for(key.key, application) or typical().values.get(key.key)
    if not suggestions:
        return box
    options = {typed_form(suggestion.value): suggestion.described for suggestion in suggestions}
    return replace(box, options=options, hint=box.hint or _PICK)


def series_field(series: Mapping[str, Series]) -> Control:
    names = {"": tr("all")} | {name: record.name for name, record in series.items()}
    return Control("series", tr("Only this series"), "select", names, wide=True)


class DutyForm(Form):
    """Shows only the fields that describe the chosen machine, and keeps what the others hold.

    Every duty key has a box. The machine (`application`) and two switches decide which are on show:
    `speeds` is "fixed" or "range", and `given` says whether the load is a torque, a power or a curve.

    `typed` holds the values that are not blank. `unused` names the duty keys that are hidden, whose values
    stay in the form but are no part of the duty. `series` are those that the form offers to search in, so
    a caller that only reads the duty passes none.
    """

    # The fields that a subclass adds, which are no part of the duty.
    added_fields: ClassVar[tuple[str, ...]] = ()

    def __init__(self, typed: Mapping[str, str], series: Mapping[str, Series]) -> None:
        self.typed = {
            key: value for key, value in typed.items() if value.strip() and key not in self.added_fields
        }
        application = self.typed.get("application", "")
        self.application = application if application in applications() else ""
        inferred_switches = {
            "speeds": "fixed" if speed_key(self.application) in self.typed else "range",
            "given": next((key for key in LOAD_KEYS if key in self.typed), "torque"),
        }
        values = inferred_switches | self.typed
        self.unused = _unused_keys(self.application, values["speeds"] == "fixed", values["given"])
        # The form always sends its switches, so values without them come from a link or a stored duty.
        # Then no key that is given is hidden, since that would drop it from the duty unnoticed.
        if not any(switch in self.typed for switch in inferred_switches):
            self.unused -= self.typed.keys()
        values |= {key: typed[key] for key in self.added_fields if key in typed}
        super().__init__(self._sections(series), values)

    def _duty_controls(self) -> dict[str, Control]:
        """Make a box for every duty key, each with the default that holds for the chosen machine."""
        defaults: dict[str, object] = dict(duty_knowledge().when_needed)
        if machine := applications().get(self.application):
            defaults.update(machine.defaults)
        if kind := typical().kinds.get(self.typed.get("machine_kind", "")):
            defaults["load"] = kind.load
        return {
            name: _control(key, defaults.get(name, key.default), self.application, hidden=name in self.unused)
            for name, key in duty_keys().items()
        }

    def _sections(self, series: Mapping[str, Series]) -> Iterable[FormSection]:
        """Lay the boxes out. Each goes to the first section that takes it."""
        keys = duty_keys()
        knowledge = duty_knowledge()
        unplaced = self._duty_controls()

        def take(names: Iterable[str]) -> list[Control]:
            return [unplaced.pop(name) for name in names]

        def take_groups(*groups: str) -> list[Control]:
            return take([name for name in unplaced if keys[name].group in groups])

        machines = {"": tr("Figures at the driven shaft")} | {
            name: Text(label.en.capitalize(), label.zh) for name, label in keys["application"].choices.items()
        }
        start = replace(unplaced.pop("application"), label=tr("Start from"), options=machines, wide=True)
        given = replace(_GIVEN, hidden=bool(self.application))
        yield FormSection(None, [start, _SPEEDS, *take(_SPEED_KEYS), given, *take_groups("shaft", "machine")])
        yield FormSection(knowledge.groups["service"], take(_COMMON))
        yield FormSection(tr("Reversing and service factor"), take_groups("service"), folded=True)
        for group, title in knowledge.groups.items():
            if fields := take_groups(group):
                yield FormSection(title, fields, folded=True)
        single = Control("single_stage", tr("No stage after the variator"), "check", wide=True)
        yield FormSection(tr("Where to search"), [series_field(series), single, OTHERS], folded=True)

    @property
    def duty_values(self) -> dict[str, str]:
        """Return the typed values that make up the duty."""
        return {key: value for key, value in self.typed.items() if key not in (*CONTROLS, *self.unused)}

    @property
    def shared_values(self) -> dict[str, str]:
        """Return the duty and where to search, for a link that reproduces the selection."""
        return self.duty_values | {
            key: self.typed[key] for key in ("series", "single_stage", "others", "limit") if key in self.typed
        }

    def duty(self) -> Duty:
        return Duty(**self.duty_values)

    def search(self) -> SearchOptions:
        """Return where the form says to search, and how many drives to list."""
        return {
            "series": tuple(split_list(self.typed.get("series", ""))),
            "single_stage": "single_stage" in self.typed,
            "others": "others" in self.typed,
            "limit": whole_number(self.typed, "limit") if "limit" in self.typed else None,
        }

    def report(self, problems: Iterable[Problem]) -> None:
        super().report(replace(problem, field=self._asked_at(problem)) for problem in problems)

    def _asked_at(self, problem: Problem) -> str | None:
        """Return the field at which to show a problem.

        The duty may miss a key that is hidden, such as the torque when the form asks for a power. The problem
        then goes to the box for the load or speed that is on show.
        """
        if problem.field not in self.unused or not _is_missing(problem):
            return problem.field
        return self.values["given"] if problem.field in LOAD_KEYS else speed_key(self.application)

    @property
    def lacking(self) -> list[str]:
        """Return the fields that are merely still empty, which is no mistake while filling the form in."""
        return [name for name in self.fields if name in self.errors and _is_missing(self.errors[name][0])]


def _unused_keys(application: str, is_fixed_speed: bool, load_key: str) -> set[str]:
    """Return the keys that describe another machine, or that give the speed or the load in another way."""
    of_any_machine = {name for name, key in duty_keys().items() if key.group in ("shaft", "machine")}
    of_this_machine = machine_keys(application) if application else [*_SHAFT_SPEED_KEYS, *LOAD_KEYS]
    speed = speed_key(application)
    other_speeds = {f"{speed}_min", f"{speed}_max"} if is_fixed_speed else {speed}
    other_loads = set(LOAD_KEYS) - {load_key}
    return (of_any_machine - set(of_this_machine)) | other_speeds | other_loads


def _is_missing(problem: Problem) -> bool:
    return problem.message.en.startswith("is missing")


def duty_query(keys: Mapping[str, object]) -> dict[str, str]:
    """Return a stored duty as the form's values."""
    return {key: typed_form(value) for key, value in keys.items()}
