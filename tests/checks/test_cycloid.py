import math

import numpy as np
import pytest
from pytest import approx

from drivesel.checks import cycloid
from drivesel.errors import InputError

DESIGNS = [(11, 6.5, 0.7, 2, 6), (11, 6.5, 0.4, 3, 6), (17, 4, 0.85, 1.5, 5), (8, 5, 0.6, 1.2, 3)]


def outline_of(wheel, points=150):
    x, y = cycloid.profile(wheel, points).T
    return x + 1j * y


def mesh(outline, centres):
    """Each centre's distance to the outline's polygon, and the nearest point."""
    edges = np.roll(outline, -1) - outline
    along = np.clip(((centres[:, None] - outline) / edges).real, 0, 1)
    nearest = outline + along * edges
    points = nearest[np.arange(len(centres)), np.abs(centres[:, None] - nearest).argmin(axis=1)]
    return np.abs(centres - points), points


def pins_at(teeth, module, shortening, pins, angle):
    """Pin centres from the mechanism alone: cranks in step, each first aimed at its own tooth phase."""
    place = 2 * np.pi * np.arange(pins) / pins
    axes = (teeth + 1) * module / 2 * np.exp(1j * place)
    return axes, axes + shortening * module / 2 * np.exp(1j * ((teeth + 1) * place + angle))


@pytest.mark.parametrize("design", DESIGNS)
def test_every_pin_stays_in_contact_at_the_constant_ratio(design):
    teeth, module, shortening, factor, pins = design
    outline = outline_of(cycloid.geometry(*design))
    for angle in np.linspace(0, 2 * np.pi, 25):
        axes, centres = pins_at(teeth, module, shortening, pins, angle)
        distance, contact = mesh(outline * np.exp(-1j * angle / teeth), centres)
        assert distance == approx(factor * module / 2, abs=0.003)
        # The law of gearing: each contact normal passes through the pitch point.
        normal = (contact - centres) / distance
        pitch = axes * teeth / (teeth + 1)
        assert ((pitch - centres) / normal).imag == approx(0, abs=0.015 * module)
        # Whichever way the load acts, some pin can push against it.
        arms = (np.conj(contact) * normal).imag
        assert arms.min() < -0.05 * module and arms.max() > 0.05 * module


@pytest.mark.parametrize("wheel_turn", [1 / 11, -1 / 12, -1 / 10])
def test_the_meshing_test_rejects_any_other_motion(wheel_turn):
    outline = outline_of(cycloid.geometry(*DESIGNS[0]))
    distance, _ = mesh(outline * np.exp(2j * wheel_turn), pins_at(11, 6.5, 0.7, 6, 2)[1])
    assert distance.min() < 6.5 - 0.1


def test_drawn_pins_are_those_of_the_mechanism():
    x, y = cycloid.pin_positions(cycloid.geometry(*DESIGNS[2]), 50)[1].T
    assert x + 1j * y == approx(pins_at(17, 4, 0.85, 5, math.radians(50))[1])


@pytest.mark.parametrize("design", DESIGNS)
def test_least_curvature_against_finite_differences(design):
    teeth, module, shortening, *_ = design
    t = np.linspace(0, 2 * np.pi / teeth, 4001)
    path = module / 2 * ((teeth + 1) * np.exp(1j * t) + shortening * np.exp(1j * (teeth + 1) * t))
    first = np.gradient(path, t, edge_order=2)
    curvature = (np.conj(first) * np.gradient(first, t, edge_order=2)).imag / np.abs(first) ** 3
    assert cycloid.least_curvature_radius(cycloid.geometry(*design)) == approx(1 / curvature.max(), rel=1e-3)


@pytest.mark.parametrize(("factor", "verdict"), [(3.1, "pass"), (3.2, "fail")])
def test_undercut_check_agrees_with_cusps_in_the_outline(factor, verdict):
    wheel = cycloid.geometry(11, 6.5, 0.7, factor)
    edges = np.diff(outline_of(wheel, 600))
    doubles_back = bool(((edges[1:] / edges[:-1]).real < 0).any())
    assert cycloid.geometry_checks(wheel)[0].verdict == verdict
    assert doubles_back == (verdict == "fail")


@pytest.mark.parametrize("design", DESIGNS)
def test_pin_spacing_against_a_sweep(design):
    teeth, module, shortening, _, pins = design
    turns = [pins_at(teeth, module, shortening, pins, angle)[1] for angle in np.linspace(0, 2 * np.pi, 721)]
    closest = min(abs(centres[1] - centres[0]) for centres in turns)
    assert cycloid.geometry_checks(cycloid.geometry(*design))[1].allowed == approx(closest, rel=1e-4)


def test_pins_all_in_one_phase_cannot_drive():
    assert cycloid.geometry_checks(cycloid.geometry(12, 6.5, 0.7, 2, 6))[2].verdict == "fail"


def test_prototype_geometry():
    wheel = cycloid.geometry(11, 6.5, 0.7, 2)
    assert (wheel.pin_pitch_diameter, wheel.wheel_pitch_diameter, wheel.centre_distance) == (6.5, 71.5, 39)
    radii = np.abs(outline_of(wheel))
    assert 2 * radii.max() == approx(wheel.tip_diameter) == approx(78 + 6.5 * (0.7 - 2))
    assert 2 * radii.min() == approx(wheel.root_diameter) == approx(78 + 6.5 * (-0.7 - 2))


@pytest.mark.parametrize(
    "design", [(11.5, 6.5, 0.7, 2), (11, 6.5, 1.4, 2), (11, 6.5, 0.7, 1), (11, -1, 0.7, 2)]
)
def test_out_of_range(design):
    with pytest.raises(InputError):
        cycloid.geometry(*design)
