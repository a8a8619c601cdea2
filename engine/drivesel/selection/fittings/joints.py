"""Lists the parts that join a stage's output to what it drives, with their guards.

A belt or chain brings its own wheels and guard. Every other joint is settled here.
"""

from collections.abc import Iterator
from dataclasses import replace

from drivesel.core.text import Text, tr
from drivesel.selection.fittings.bores import diameter_with_key
from drivesel.selection.fittings.couplings import coupling_after
from drivesel.selection.records import Part
from drivesel.selection.train import Component, Fitted

_COUPLING_GUARD = Part(
    "guard",
    "COUPLING GUARD",
    quantity=1,
    specification=tr("A fixed guard over the coupling and both shaft ends"),
)


def _hollow_bore(component: Component) -> float | None:
    """Return the bore of a unit that has no solid output shaft."""
    rating = component.rating
    return rating.bore if rating and not rating.shaft_diameter else None


def plug_in_shaft(component: Component) -> Iterator[Part]:
    """List the shaft that a hollow unit needs in order to carry a wheel or coupling."""
    if bore := _hollow_bore(component):
        yield Part(
            "device",
            "output-shaft",
            quantity=1,
            specification=tr("A plug-in shaft for the gear unit's {d} mm bore").format(d=bore),
        )


def _guarded_coupling(fitted: Fitted, driven_shaft: float | None) -> Iterator[Part]:
    coupling = coupling_after(fitted, (fitted.component.output_diameter, driven_shaft))
    driver = fitted.train[0] if fitted.component.is_electronic else fitted
    driven = fitted.after[0].component.label if fitted.after else tr("Driven machine")
    mid_sentence = driven._replace(en=driven.en.lower())
    place = tr("{a} to {b}.").format(a=driver.component.label, b=mid_sentence)
    yield replace(coupling, specification=Text.join((place, coupling.specification), en=" ", zh=""))
    yield _COUPLING_GUARD


def _carries_the_machine(fitted: Fitted) -> bool:
    """Say whether the output shaft takes the machine's bending or thrust, which no flexible coupling can."""
    loads = (fitted.duty.radial_load, fitted.duty.axial_load)
    may_hang = fitted.inquiry.conclusions.facts["loads_the_shaft"] and None in loads
    return any(loads) or may_hang


def _highest_torque(last: Fitted) -> float:
    """Return the factored running torque at the machine, or a peak or starting torque if that is higher."""
    peaks = [overload.load.max_torque for overload in last.inquiry.overloads]
    return max([last.factor.value * last.shaft.torque, *peaks])


def _rigid_coupling(last: Fitted) -> Part:
    text = tr(
        "A rigid flanged coupling for {t} N·m, as the machine's shaft hangs on the output shaft. "
        "A flexible one needs the machine to have its own bearings."
    )
    sentences = [text.format(t=_highest_torque(last))]
    shafts = (last.component.output_diameter, last.duty.machine_shaft)
    driving, driven = (diameter_with_key(shaft) if shaft else tr("to suit") for shaft in shafts)
    sentences.append(
        tr("Driving bore {driving}; driven bore {driven}.").format(driving=driving, driven=driven)
    )
    return Part("coupling", "RIGID COUPLING", quantity=1, specification=Text.join(sentences, en=" ", zh=""))


def _is_shaft_mounted(fitted: Fitted) -> bool:
    """Say whether a hollow unit hangs on the machine's shaft, as it does unless the duty says otherwise."""
    duty = fitted.duty
    bore = _hollow_bore(fitted.component)
    return bore is not None and "output_element" not in duty.given and duty.machine_shaft in (None, bore)


def _torque_arm(fitted: Fitted) -> Part:
    assert fitted.component.output_diameter is not None
    text = tr(
        "It holds {t} N·m when the unit hangs on the machine's shaft, which must be {shaft}. "
        "Any other shaft needs a plug-in shaft and a coupling instead."
    )
    specification = text.format(
        t=_highest_torque(fitted),
        shaft=diameter_with_key(fitted.component.output_diameter),
    )
    return Part("torque-arm", f"TORQUE ARM {fitted.stage.model}", quantity=1, specification=specification)


def _to_the_machine(fitted: Fitted) -> Iterator[Part]:
    """List what joins the last stage to the machine."""
    duty = fitted.duty
    if _is_shaft_mounted(fitted):
        # A unit that carries the machine is itself bolted down.
        if not _carries_the_machine(fitted):
            yield _torque_arm(fitted)
        return
    yield from plug_in_shaft(fitted.component)
    if duty.output_element == "coupling" and _carries_the_machine(fitted):
        yield _rigid_coupling(fitted)
        yield _COUPLING_GUARD
    elif duty.output_element == "coupling":
        yield from _guarded_coupling(fitted, duty.machine_shaft)
    else:
        text = tr("A fixed guard over the {wheel} on the output shaft, and all that it drives")
        yield Part(
            "guard", "OUTPUT GUARD", quantity=1, specification=text.format(wheel=duty.shown("output_element"))
        )


def _between_units(fitted: Fitted, driven: Fitted) -> Iterator[Part]:
    """List what joins two units: a flange after a hollow one, or else a coupling on a common base."""
    is_hollow = _hollow_bore(fitted.component) is not None
    if not is_hollow:
        yield from _guarded_coupling(fitted, driven.component.input_diameter)
    if fitted.component.rating and driven.component.rating:
        text = tr("A common base for {a} and {b}, or a combination flange in place of base and coupling")
        if is_hollow:
            text = tr("A combination flange with its connecting shaft, between {a} and {b}")
        specification = text.format(a=fitted.stage.designation, b=driven.stage.designation)
        yield Part("device", "adapter", quantity=1, specification=specification)


def joint_parts(fitted: Fitted) -> Iterator[Part]:
    """List what joins this stage to the next, or to the machine."""
    component = fitted.component
    if fitted.duty.is_linear or component.has_wheels:
        return
    if not fitted.after:
        yield from _to_the_machine(fitted)
        return
    driven = fitted.after[0]
    if driven.component.has_wheels:
        return
    if not (component.is_motor or component.is_electronic):
        yield from _between_units(fitted, driven)
    elif driven.component.is_variator and not component.included:
        # A gear unit takes its motor on a flange, but a variator sold without one has a free shaft.
        yield from _guarded_coupling(fitted, driven.component.input_diameter)
