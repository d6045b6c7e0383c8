"""Solitary waves computed from the coefficients."""

import numpy as np
import pytest

from rkdv_helpers import Equation, Grid, solitary_wave

WAVES = [
    (Equation(), (0.5263243925, 0.1276361747, 1.1804540774)),
    (Equation(p=2, nonlinear=3), (0.5129188966, 0.2093982627, (5 + 41**0.5) / 10)),
    (Equation(rlw=1, kdv=0), (15 / 19, 13**0.5 / 26, 169 / 133)),
    (Equation(kawahara=1), (0.2956649821, 0.0956636564, 205**0.5 / 13)),
]


@pytest.mark.parametrize(("equation", "expected"), WAVES)
def test_amplitude_wavenumber_and_speed(equation, expected):
    wave = solitary_wave(equation)
    assert (wave.amplitude, wave.wavenumber, wave.speed) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    "equation", [*dict(WAVES), Equation(kdv=-1), Equation(3, 0.5, 1, 0.2, -2)], ids=repr
)
def test_the_wave_solves_the_equation(equation):
    wave = solitary_wave(equation)
    width = 10 * equation.p / wave.wavenumber
    grid = Grid([(-width, width)], 256 * equation.p)  # more points only amplify round-off
    u, c = wave(*grid.coords), wave.speed
    residual = (
        (1 - c + equation.nonlinear * u**equation.p) * grid.derivative(u)
        + (equation.kdv + c * equation.rlw) * grid.derivative(u, 3)
        - (equation.kawahara + c) * grid.derivative(u, 5)
    )
    assert np.abs(residual).max() < 1e-9


def test_the_periodic_wave_returns_after_one_lap():
    wave, x = solitary_wave(Equation()), np.linspace(-10, 10, 9)
    copies = sum(wave(x + 20 * m) for m in range(-9, 10))
    assert wave(x, 20 / wave.speed, period=20) == pytest.approx(copies, abs=1e-14)


@pytest.mark.parametrize(
    ("equation", "reason"),
    [
        (Equation(nonlinear=0), "it is linear"),
        (Equation(kdv=0), "no real speed"),
        (Equation(p=2, nonlinear=-1), "sign of nonlinear"),
    ],
)
def test_an_equation_without_a_wave_is_refused(equation, reason):
    with pytest.raises(ValueError, match=reason):
        solitary_wave(equation)
