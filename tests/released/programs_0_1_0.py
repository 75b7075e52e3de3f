"""Programs written against version 0.1.0, and never to be edited to suit a later one.

Each returns numbers. programs_0_1_0.json holds those that 0.1.0 gave, as printed by this file.
"""

import functools
import json
import math

import numpy as np
from matplotlib.figure import Figure

import workbook as wb

X = np.linspace(0, 1, 21)


def predator_prey(t, y, a=1.0):
    prey, predator = y
    return prey * (a - predator), predator * (prey - 1)


def one_run():
    sol = wb.solve_ode(predator_prey, (0, 20), [2, 1], args=[1.5], t_eval=[5, 20], rtol=1e-10)
    return [sol.y, sol.t, sol(7.5), sol.span, sol.crossings(lambda t, y: y[0] - 1)]


def an_ensemble_with_a_rate_for_each_run():
    rates = np.array([0.5, 1, 2])
    return wb.solve_ode(lambda t, y, r: [-r * y[0], 1], (0, 1), np.ones((2, 3)), args=(rates,))(1)


def fixed_steps_with_noise():
    random = np.random.default_rng(1)
    methods = (wb.euler, wb.heun, wb.rk4)
    return [m(lambda t, y: random.normal() - y, (0, 1), 1, steps=10).y for m in methods]


def a_model_behind_an_adapter():
    def for_odeint(y, t, k):
        return -k * y

    @functools.wraps(for_odeint)
    def model(t, y):
        return for_odeint(y, t, 2)

    return wb.solve_ode(model, (0, 1), 1)(1)


def a_failure_and_its_partial_solution():
    from workbook.solvers.errors import SolverError

    from workbook.solvers.ode import solve_ode

    try:
        solve_ode(lambda t, y: y**2, (0, 2), 1)
    except SolverError as error:
        return error.partial(0.5)


def delays():
    def model(t, x, lagged, r):
        return r * x * (1 - lagged[0]) - 0.1 * lagged[1]

    first = wb.solve_dde(model, (0, 3), math.cos, [1, 0.5], args=(1.2,))
    second = wb.solve_dde(model, (3, 6), first, [1, 0.5], args=(1.8,))
    chain = wb.linear_spline_dde(model, (0, 3), 0.5, [1, 0.5], intervals=8, args=(1.2,))
    return [second(6), chain(3), wb.delay_roots(0, -1.8, lag=1)[:2].real]


def diffusion():
    given = {"diffusion": 0.1, "left": wb.Dirichlet(math.cos), "right": wb.Robin(1, 1, 0)}
    given |= {"reaction": lambda x, t, u, r: r * u * (1 - u), "args": (2,)}
    fields = [
        m(X, [0, 1], 0.5, substeps=200, **given) for m in (wb.forward_difference, wb.crank_nicolson)
    ]
    return [field.u[::5, -1] for field in (*fields, wb.method_of_lines(X, [0, 1], 0.5, **given))]


def a_reaction_whose_unused_arguments_are_in_the_wrong_order():
    return wb.method_of_lines(X, [0, 1], np.cos, diffusion=1, reaction=lambda t, x, u: -u).u[0]


def the_general_form():
    def pde(x, t, u, ux):
        return 1, [ux[0], 0.5 * ux[1]], [-u[0] * u[1], 0]

    def boundary(xl, ul, xr, ur, t):
        return [0, 0], [1, 1], [ur[0] - 1, 0], [0, 1]

    return wb.solve_pde(2, pde, [1, np.cos], boundary, X, [0, 0.5]).u[:, ::5, -1]


def control():
    problem = (lambda t, y, u: u - y, lambda t, y, u: y**2 + math.pow(u, 2), (0, 2), 1)
    best = wb.solve_control(*problem, bounds=(-0.3, 1), intervals=20)
    slow = wb.steepest_descent(*problem, bounds=(-0.3, 1), intervals=20)
    soon = wb.minimum_time(lambda t, y, u: -u * y, 1, lambda y: y - 0.5, bounds=(0, 1), t_max=5)
    return [best.objective, best.u[:3], best.adjoint[0], slow.objective, soon.objective]


def switching():
    sign = wb.Choice(payoffs=lambda t, y: [y[0], -y[0]], effects=lambda t, y: [[-1, 0], [1, 0]])
    full = wb.Constraint(lambda t, y: y[1] - 1)
    sol = wb.solve_switching(
        lambda t, y: [0.5, 1], (0, 3), [1, 0], choices=[sign], constraints=[full]
    )
    return [[e.t for e in sol.events], sol.weights[0][:, -1], sol.multipliers[:, -1]]


def equilibria_of_a_model_that_guards_its_domain():
    def model(t, y):
        if min(y) < 0 or max(y) > 100:
            raise ValueError("That is no population.")
        return y[0] * (3 - 2 * y[0] - y[1]), y[1] * (3 - y[0] - 2 * y[1])

    found = wb.equilibria(model, [(0, 2), (0, 2)])
    return [*([*e.y, *e.eigenvalues, e.stable] for e in found), wb.jacobian(model, [1, 1])]


def a_fit_of_a_model_that_guards_its_domain():
    def model(t, c0, k):
        if k < 0:
            raise ValueError("k must not be negative.")
        return c0 * np.exp(-k * t)

    found = wb.fit(model, [0, 1, 2, 3], [8.0, 7.6, 7.3, 6.8], {"c0": 30, "k": 3})
    yeast = wb.dataset("yeast_ten")
    return [*found.params.values(), found.sse, wb.fit_logistic(yeast["t"], yeast["amount"])(5)]


def observers():
    C = [1, 0]
    K = wb.observer_gain(wb.jacobian(predator_prey, [1, 1]), C, [-2, -3])
    truth, estimate = wb.simulate_observer(predator_prey, (0, 2), [1.2, 1], [1, 1], C=C, K=K)
    t = np.linspace(0, 2, 9)
    return [K, estimate(2), wb.run_observer(predator_prey, t, truth(t)[0], [1, 1], C=C, K=K)(2)]


def pictures():
    from workbook.plots.explorer import explore

    seen = []
    explorer = explore(lambda ax, r=0.5: seen.append(r), r=(0, 1))
    explorer.controls["r"].value = 0.25
    explorer.reset()
    found = wb.plots.phase_portrait(Figure().subplots(), predator_prey, [(0, 4), (0, 4)])
    return [seen, explorer.error is None, explorer.png[:4] == b"\x89PNG", *(e.y for e in found)]


PROGRAMS = [
    one_run,
    an_ensemble_with_a_rate_for_each_run,
    fixed_steps_with_noise,
    a_model_behind_an_adapter,
    a_failure_and_its_partial_solution,
    delays,
    diffusion,
    a_reaction_whose_unused_arguments_are_in_the_wrong_order,
    the_general_form,
    control,
    switching,
    equilibria_of_a_model_that_guards_its_domain,
    a_fit_of_a_model_that_guards_its_domain,
    observers,
    pictures,
]


def numbers(program):
    result = program()
    parts = result if isinstance(result, list) else [result]
    return [float(f"{x:.9g}") for part in parts for x in np.ravel(part).astype(float)]


if __name__ == "__main__":
    lines = (f"{json.dumps(p.__name__)}: {json.dumps(numbers(p))}" for p in PROGRAMS)
    print("{\n" + ",\n".join(lines) + "\n}")
