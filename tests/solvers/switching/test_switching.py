"""Closed forms for `solve_switching`: one for each kind of trouble."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb

SIGN = wb.Choice(lambda t, y: [y, -y], lambda t, y: [-1, 1])
POSITIVE = wb.Constraint(lambda t, y: -y)


def times(sol):
    return [event.t for event in sol.events]


def still(t, y):
    return 0 * y


def test_the_simplest_sliding_motion():
    sol = wb.solve_switching(lambda t, y: 0.5, (0, 3), 1, choices=[SIGN])
    assert sol.y.shape == sol.t.shape and (np.diff(sol.t) > 0).all()
    assert_allclose(sol.y, np.maximum(1 - sol.t / 2, 0), rtol=0, atol=1e-12)
    assert_allclose(sol([0.3, 2.7]), [0.85, 0], rtol=0, atol=1e-12)
    assert_allclose(sol.weights[0][0], np.where(sol.t < sol.events[0].t, 1, 0.75))
    assert sol.multipliers.shape == (0, len(sol.t)) and sol.evaluations < 2000
    assert sol.crossings(lambda t, y: y - 0.5) == pytest.approx([1])
    assert [str(stretch.structure) for stretch in sol.stretches] == [
        "option 0",
        "options 0 and 1 mixed",
    ]


def test_with_nothing_to_switch_it_is_an_ode_solver():
    sol = wb.solve_switching(lambda t, y, k: -k * y, (0, 1), [1, 2], args=(2,))
    assert_allclose(sol(1), np.exp(-2) * np.array([1, 2]), rtol=1e-8)
    assert sol.events == sol.weights == []


@pytest.mark.parametrize("size", [1e-30, 1e-12, 1e-6, 1e6, 1e12, 1e30])
@pytest.mark.parametrize("clock", [1e-9, 1, 1e9])
def test_units_do_not_matter(size, clock):
    """A spiral into a circle, with one variable and the time in other units."""
    units = np.array([size, 1])

    def f(t, y):
        a, b = y / units
        return np.array([a / 2 - b, a + b / 2]) * units / clock

    circle = wb.Choice(
        lambda t, y: [np.sum((y / units) ** 2), 1], lambda t, y: [-y / clock, y / clock]
    )
    start = 2 * np.array([np.cos(1), np.sin(1)]) * units
    sol = wb.solve_switching(f, (0, 3 * clock), start, choices=[circle], max_step=clock / 4)
    assert times(sol) == pytest.approx([2 * np.log(2) * clock], rel=1e-7, abs=0)
    assert_allclose(sol.y[:, -1] / units, [np.cos(4), np.sin(4)], atol=1e-7)
    assert_allclose(sol.weights[0][:, -1], [0.75, 0.25], atol=1e-8)


def test_a_threshold_far_below_the_start():
    floor = wb.Constraint(lambda t, y: 1 - y)
    sol = wb.solve_switching(lambda t, y: -y, (0, 40), 1e12, constraints=[floor])
    assert times(sol) == pytest.approx([math.log(1e12)], abs=1e-6) and sol.y[-1] == 1


def test_a_small_circle_far_from_the_origin_in_calendar_time():
    centre = np.array([1e4, -1e4])
    disc = wb.Constraint(lambda t, y: np.hypot(*(y - centre)) - 1)
    sol = wb.solve_switching(
        lambda t, y: [1, 0],
        (2000, 2003),
        centre + np.array([0, 0.6]),
        constraints=[disc],
        rtol=1e-12,
    )
    assert times(sol) == pytest.approx([2000.8], abs=1e-7)
    angle = 2 * np.arctan(np.exp(-2.2) / 3)  # it obeys angle' = -sin(angle)
    assert_allclose(sol.y[:, -1] - centre, [np.cos(angle), np.sin(angle)], atol=1e-6)
    assert sol.multipliers[0, -1] == pytest.approx(np.cos(angle), abs=1e-6)


@pytest.mark.parametrize("rtol", [1e-3, 1e-8])
def test_no_drift_off_a_curved_moving_surface(rtol):
    def value(t, y):
        return (y**2).sum(axis=0) - (2 + np.sin(t) / 2) ** 2

    sol = wb.solve_switching(
        lambda t, y: [y[0] - y[1], y[0] + y[1]],
        (0, 60),
        [2, 0],
        constraints=[wb.Constraint(value, lambda t, y: y)],
        rtol=rtol,
    )
    between = np.linspace(0, 60, 2001)
    assert sol.events == [] and np.abs(value(between, sol(between))).max() < 5 * rtol
    assert_allclose(sol.multipliers[0], 1 - np.cos(sol.t) / (4 + np.sin(sol.t)), atol=10 * rtol)


@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
@pytest.mark.parametrize("gap", [1e-4, 0])
def test_a_touch_is_no_event(size, gap):
    floor = wb.Constraint(lambda t, y: -y)
    sol = wb.solve_switching(
        lambda t, y: -size * math.sin(t), (0, 10), size * (2 + gap), constraints=[floor]
    )
    assert sol.events == []
    assert_allclose(sol.y / size, 1 + gap + np.cos(sol.t), atol=1e-7)


def test_a_moving_boundary_is_not_missed_while_the_state_rests():
    """The season is exactly as long as the longest step."""
    ceiling = wb.Constraint(lambda t, y: y - 2 - t / 150 * math.sin(2 * math.pi * t))
    sol = wb.solve_switching(still, (0, 200), 0.71, constraints=[ceiling], t_eval=[200])
    assert len(sol.events) == 2 * 7
    assert sol.y[0] == pytest.approx(2 - 199.75 / 150, abs=1e-6)


@pytest.mark.parametrize("options", [3, 5, 12])
def test_a_tie_among_many(options):
    """Eating the most plentiful food levels them, one after another."""
    eat = wb.Choice(lambda t, y: y, lambda t, y: -np.eye(options))
    start = np.arange(options, 0, -1)
    total = options * (options - 1) / 2
    sol = wb.solve_switching(still, (0, total + options), start, choices=[eat])
    assert times(sol) == pytest.approx(np.cumsum(np.arange(1, options)))
    assert_allclose(sol.y[:, -1], 0, atol=1e-9)
    assert_allclose(sol.weights[0][:, -1], 1 / options)


@pytest.mark.parametrize("options", [3, 14])
def test_a_start_on_a_wide_tie_leaves_the_slow_options_out(options):
    rates = np.where(np.arange(options) % 2, -5.0, 0.0) + np.arange(options) / 100
    eat = wb.Choice(lambda t, y: y, lambda t, y: -np.eye(options))
    sol = wb.solve_switching(lambda t, y: rates, (0, 1), np.ones(options), choices=[eat])
    kept = rates[::2]
    assert sol.stretches[0].structure.options == (tuple(range(0, options, 2)),)
    assert_allclose(sol.weights[0][::2, -1], kept - (kept.sum() - 1) / len(kept))


def test_the_first_option_of_a_triple_tie_can_be_the_one_to_go():
    eat = wb.Choice(lambda t, y: y, lambda t, y: -np.eye(3))
    sol = wb.solve_switching(lambda t, y: [-t, 0, 0], (0, 1), [1, 1, 1], choices=[eat])
    assert times(sol) == pytest.approx([0.5]) and sol.events[0].change == "option 0 dropped"


def test_many_constraints_at_once():
    n = 20
    walls = [wb.Constraint(lambda t, y, i=i: -y[i]) for i in range(n)]
    release = np.arange(n) / 4 - 1
    sol = wb.solve_switching(lambda t, y: t - release, (0, 3.1), np.zeros(n), constraints=walls)
    assert times(sol) == pytest.approx(release[5:17])
    exact = np.maximum(3.1 - release, 0) ** 2 / 2 - np.minimum(release, 0) ** 2 / 2
    assert_allclose(sol.y[:, -1], exact, atol=1e-8)


def test_things_that_happen_together_are_one_event():
    walls = [wb.Constraint(lambda t, y, i=i: -y[i]) for i in range(2)]
    sol = wb.solve_switching(lambda t, y: [-0.1, -0.7], (0, 5), [0.3, 2.1], constraints=walls)
    assert [event.change for event in sol.events] == ["constraints 0 and 1 reached"]


def test_redundant_constraints():
    walls = [wb.Constraint(lambda t, y, n=n: y @ n) for n in ([1, 0], [0, 1], [1, 1], [1, 0])]
    sol = wb.solve_switching(lambda t, y: [1, 2], (0, 3), [-1, -1], constraints=walls)
    assert times(sol) == pytest.approx([0.5, 1]) and not sol.y[:, -1].any()


def test_a_choice_and_a_constraint_together():
    eat = wb.Choice(lambda t, y: y, lambda t, y: -np.eye(2))
    cap = wb.Constraint(lambda t, y: y.sum() - 4, lambda t, y: [3, 1])
    sol = wb.solve_switching(lambda t, y: [1, 1], (0, 4), [2, 1], choices=[eat], constraints=[cap])
    assert times(sol) == pytest.approx([1])
    assert_allclose([*sol.weights[0][:, -1], *sol.multipliers[:, -1]], [0.25, 0.75, 0.25])


@pytest.mark.parametrize("breaks", [(), [1, 2]])
def test_jumps_in_time(breaks):
    sol = wb.solve_switching(
        lambda t, y: 1 if 1 <= t < 2 else -2, (0, 3), 1, constraints=[POSITIVE], breaks=breaks
    )
    assert times(sol) == pytest.approx([0.5, 1, 2.5], abs=1e-8)
    day = wb.Choice(lambda t, y: [1 if t < 1 else 3, 2], lambda t, y: [1, -1])
    sol = wb.solve_switching(still, (0, 3), 0, choices=[day], breaks=breaks)
    assert times(sol) == pytest.approx([1]) and sol.y[-1] == pytest.approx(1)


def test_a_tie_that_a_jump_breaks():
    tilted = wb.Choice(lambda t, y: [y, 0 if t < 2 else 1], lambda t, y: [-1, 1])
    sol = wb.solve_switching(still, (0, 4), 1, choices=[tilted])
    assert times(sol) == pytest.approx([1, 2, 3])


def test_a_boundary_with_kinks_in_time():
    room = wb.Constraint(lambda t, y: y - np.interp(t, [1, 2, 3, 4], [2, 1, 1.5, 4.5]))
    sol = wb.solve_switching(lambda t, y: 1, (0, 5), 1.5, constraints=[room])
    assert times(sol) == pytest.approx([0.5, 3], abs=1e-6)
    assert_allclose(sol([1.5, 2.5, 5]), [1.5, 1.25, 3.5], atol=1e-6)
    assert_allclose(np.interp([0.8, 1.5, 2.5], sol.t, sol.multipliers[0]), [1, 2, 0.5], atol=1e-6)


def test_a_boundary_that_is_still_until_a_late_pulse():
    room = wb.Constraint(lambda t, y: y - 2 + math.exp(-(((t - 30) / 2) ** 2)))
    sol = wb.solve_switching(lambda t, y: 1, (0, 50), 2, constraints=[room], t_eval=[29, 30, 50])
    assert_allclose(sol.y, [2 - math.exp(-0.25), 1, 2], atol=1e-7)
    assert_allclose(sol.multipliers[0], [1 + math.exp(-0.25) / 2, 1, 1], atol=1e-6)


def test_a_stiff_model():
    cap = wb.Constraint(lambda t, y: y[0] - 0.5)
    sol = wb.solve_switching(
        lambda t, y: [y[1], -1e7 * (y[1] - math.cos(t)) - math.sin(t)],
        (0, 3),
        [0, 1],
        constraints=[cap],
    )
    assert times(sol) == pytest.approx([math.pi / 6, math.pi / 2], abs=1e-7)
    assert sol.evaluations < 20_000


def test_a_model_that_is_undefined_beyond_its_constraint():
    sol = wb.solve_switching(lambda t, y: -1 - math.sqrt(y), (0, 2), 1, constraints=[POSITIVE])
    assert times(sol) == pytest.approx([2 - 2 * math.log(2)], abs=1e-7) and sol.y[-1] == 0


def test_a_payoff_that_is_undefined_beyond_a_constraint():
    rooted = wb.Choice(lambda t, y: [math.sqrt(y), -1], lambda t, y: [-1, 1])
    sol = wb.solve_switching(still, (0, 2), 1, choices=[rooted], constraints=[POSITIVE])
    assert times(sol) == pytest.approx([1]) and sol.y[-1] == 0


def test_nothing_is_called_outside_the_span_or_afterwards():
    calls = []

    def value(t, y):
        calls.append(t)
        return y - 2 + t**2

    sol = wb.solve_switching(still, (0, 1), 2, constraints=[wb.Constraint(value)])
    assert min(calls) >= 0 and max(calls) <= 1
    calls.clear()
    assert_allclose(sol.multipliers[0], 2 * sol.t, atol=1e-9)
    assert sol(0.5) == pytest.approx(1.75) and not calls


def test_a_tiny_population_is_neither_emptied_nor_lost():
    """It sinks to 2e-22 while another variable switches, and then comes back."""
    switch = wb.Choice(lambda t, y: [y[1], 0], lambda t, y: [[0, -1], [0, 1]])
    alive = wb.Constraint(lambda t, y: -y[0], lambda t, y: [-y[0], 0])
    sol = wb.solve_switching(
        lambda t, y: [(t - 10) * y[0], 0], (0, 20), [1, 10], choices=[switch], constraints=[alive]
    )
    assert times(sol) == pytest.approx([10]) and sol.y[0, -1] == pytest.approx(1, rel=1e-6)


@pytest.mark.filterwarnings("ignore:.* writes to y")
def test_functions_may_overwrite_their_state():
    def negated(t, y):
        y *= -1
        return y

    floor = wb.Constraint(lambda t, y: negated(t, y)[0] + 0.5, negated)
    sol = wb.solve_switching(negated, (0, 2), [1, 4], constraints=[floor], t_eval=[2, 0, 2])
    assert_allclose(sol.y, [[0.5, 1, 0.5], [2, 4, 2]], rtol=1e-8)


def test_an_event_at_the_very_end_is_harmless():
    sol = wb.solve_switching(lambda t, y: -1, (0, 1), 1, constraints=[POSITIVE])
    assert sol.t[-1] == 1 and sol.y[-1] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("left", [1e-2, 1e-5, 1e-9])
def test_a_moving_boundary_that_is_reached_just_before_the_end(left):
    ceiling = wb.Constraint(lambda t, y: y - math.exp(1 - t))
    sol = wb.solve_switching(still, (0, 1 + left), 1, constraints=[ceiling], rtol=1e-11, atol=1e-13)
    assert times(sol) == pytest.approx([1], abs=1e-10)
    assert sol.multipliers[0, -1] == pytest.approx(math.exp(-left), rel=1e-7)


def test_a_start_off_the_boundary_by_rounding_is_feasible():
    cap = wb.Constraint(lambda t, y: y.sum() - 0.3)
    sol = wb.solve_switching(lambda t, y: [1, 1], (0, 1), [0.1, 0.2], constraints=[cap])
    assert sol.events == [] and sol.multipliers[0, 0] == pytest.approx(1)


FAILURES = {
    "a surface that turns repelling": (
        {"y0": 0.1, "choices": [wb.Choice(SIGN.payoffs, lambda t, y: [t - 1, 1 - t])]},
        "not unique.*repelling",
        1,
    ),
    "a tie that nothing breaks": (
        {"choices": [wb.Choice(lambda t, y: [0, min(t - 1, 0)], SIGN.effects)], "breaks": [1]},
        "not unique.*tie",
        1,
    ),
    "a direction that points inwards": (
        {"f": lambda t, y: -1, "constraints": [wb.Constraint(POSITIVE.value, lambda t, y: 1)]},
        "No structure is consistent",
        1,
    ),
    "a direction that vanishes": (
        {"f": lambda t, y: -1, "constraints": [wb.Constraint(POSITIVE.value, lambda t, y: y)]},
        "No structure is consistent",
        1,
    ),
    "a direction that turns tangent": (
        {
            "f": lambda t, y: -1,
            "constraints": [wb.Constraint(POSITIVE.value, lambda t, y: t - 2)],
        },
        "No structure is consistent",
        2,
    ),
    "a direction that the boundary curves away from": (
        {
            "f": lambda t, y: [1, 0],
            "y0": [0, 1],
            "constraints": [wb.Constraint(lambda t, y: y @ y - 1, lambda t, y: [0, 1])],
        },
        "No structure is consistent",
        1,
    ),
    "walls that close": (
        {"constraints": [POSITIVE, wb.Constraint(lambda t, y: y - 2 + t)]},
        "No structure is consistent",
        2,
    ),
    "a wall that jumps": (
        {"constraints": [wb.Constraint(lambda t, y: y - 2 * (t < 1))]},
        "jumped",
        1,
    ),
    "blow-up": ({"f": lambda t, y: y**2, "constraints": [POSITIVE]}, "blows up", 1),
    "a jump inside f": ({"f": lambda t, y: -np.sign(y)}, "wb.Choice", 1),
    "a root of a negative number": ({"f": lambda t, y: math.sqrt(1 - t)}, "f failed", 1),
    "a payoff that is NaN": (
        {"choices": [wb.Choice(lambda t, y: [np.sqrt(1 - t), -1], SIGN.effects)]},
        "payoffs returned",
        1,
    ),
}


@pytest.mark.parametrize("name", FAILURES)
def test_a_failure_says_which_and_keeps_the_solution_so_far(name):
    problem, message, when = FAILURES[name]
    with pytest.raises(wb.SolverError, match=message) as caught:
        wb.solve_switching(**{"f": still, "t_span": (0, 3), "y0": 1, **problem})
    partial = caught.value.partial
    assert partial.t[-1] == pytest.approx(when, abs=1e-4)
    assert partial.multipliers.shape[1] == len(partial.t) == partial.y.shape[-1]


def test_a_repelling_surface_is_seen_even_if_it_starts_at_rest():
    with pytest.raises(wb.SolverError, match="not unique"):
        wb.solve_switching(
            still, (0, 1), 0, choices=[wb.Choice(SIGN.payoffs, lambda t, y: [t, -t])]
        )


def test_a_wide_repelling_tie():
    greedy = wb.Choice(lambda t, y: y, lambda t, y: np.eye(12))
    with pytest.raises(wb.SolverError, match="not unique"):
        wb.solve_switching(still, (0, 1), np.ones(12), choices=[greedy])


def choice(payoffs=SIGN.payoffs, effects=SIGN.effects):
    return {"choices": [wb.Choice(payoffs, effects)]}


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"y0": -1, "constraints": [POSITIVE]}, ValueError, r"infeasible: constraints\[0\]"),
        ({"t_span": (1, 0)}, ValueError, "backwards"),
        ({"y0": np.ones((2, 2))}, ValueError, "in a loop"),
        ({"choices": [POSITIVE]}, TypeError, "list of wb.Choice"),
        ({"constraints": [still]}, TypeError, "list of wb.Constraint"),
        (choice(payoffs=lambda t, y: y), ValueError, "two or more options"),
        (choice(payoffs=lambda t, y: None), TypeError, "payoffs returned None"),
        (choice(effects=lambda t, y: [1, 2, 3]), ValueError, "Return 2 effects"),
        (choice(effects=lambda t, y: [1, [2, 3]]), ValueError, "Return 2 effects"),
        ({"constraints": [wb.Constraint(lambda t, y: y <= 1)]}, TypeError, "truth value"),
        ({"constraints": [wb.Constraint(lambda t, y: [-y, -y])]}, ValueError, "several"),
        ({"constraints": [wb.Constraint(still, lambda t, y: [1, 1])]}, ValueError, "direction"),
        ({"f": lambda t, y, k: k, "args": (1,), **choice()}, TypeError, "the same args"),
    ],
)
def test_bad_input_is_named(change, error, message):
    with pytest.raises(error, match=message):
        wb.solve_switching(**{"f": still, "t_span": (0, 1), "y0": 1, **change})


def test_a_choice_needs_functions_of_t_then_y():
    with pytest.raises(TypeError, match="not a function"):
        wb.Choice(SIGN.payoffs, [-1, 1])
    with pytest.raises(TypeError, match="Time comes first"):
        wb.Constraint(lambda y, t: y)
