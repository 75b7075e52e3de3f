"""The everyday solver for models with choices and constraints."""

from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arguments import Args, Array, initial_state, time_span
from ..._core.errors import SolverError
from ..._core.memory import without_memory
from ..._core.user_function import Model, State
from .._shared import lsoda
from .._shared.options import crowded_times, cut_at_breaks, longest_step, output_times, tolerances
from .._shared.troughs import record_of, through_troughs
from .run import Run
from .switching_solution import Leg, SwitchingSolution
from .system import Accuracy, System
from .terms import Choice, Constraint


@np.errstate(all="ignore")  # overflow and NaN are reported as errors
def solve_switching(
    f: Model,
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    choices: Sequence[Choice] = (),
    constraints: Sequence[Constraint] = (),
    args: Args = (),
    t_eval: ArrayLike | None = None,
    rtol: float = 1e-8,
    atol: ArrayLike = 1e-10,
    max_step: float | None = None,
    breaks: ArrayLike = (),
) -> SwitchingSolution:
    """Solve y' = f + sum(u * effects) - sum(m * direction), sliding along ties and boundaries.

    The weights u of each choice go to its best options. Each multiplier m is the least that keeps
    its constraint. Between events the equations have a fixed structure, and are solved as an ODE
    or a DAE. Each event is located, and the new structure is chosen there.

    Parameters
    ----------
    f : function
        ``f(t, y, *args)``: the rates before any choice or constraint.
    t_span : (start, end)
        Forwards only, since sliding forgets where it came from.
    y0 : number or flat array
    choices : list of Choice
    constraints : list of Constraint
    args : tuple or dict
        Passed to `f` and to every function of the choices and constraints.
    t_eval, rtol, atol, max_step, breaks
        As for `solve_ode`.

    Raises
    ------
    ValueError
        If `y0` breaks a constraint.
    SolverError
        On a repelling surface, if no structure is consistent, or if the switches crowd together.
        ``.partial`` is the solution so far.

    Examples
    --------
    This is y' = 0.5 - sign(y), which reaches zero and stays there.

    >>> sign = wb.Choice(payoffs=lambda t, y: [y, -y], effects=lambda t, y: [-1, 1])
    >>> sol = wb.solve_switching(lambda t, y: 0.5, (0, 3), 1, choices=[sign])
    >>> sol.events
    [Event(t=2, y=0, option 1 taken up)]
    >>> sol.weights[0][:, -1]
    array([0.75, 0.25])
    """
    start, end = time_span(t_span, "Many pasts slide into the same present, so a switching model")
    y0 = initial_state(y0)
    if y0.ndim > 1:
        raise ValueError(
            f"y0 has shape {y0.shape}. Give one number or a flat list: each run switches at its "
            "own times, so solve them in a loop."
        )
    rtol, atol = tolerances(rtol, atol, y0)
    times = output_times(t_eval, start, end, y0.size)
    longest = longest_step(max_step, end - start, times)
    stops, max_step = crowded_times(times, longest, max_step).tolist(), longest
    cuts = cut_at_breaks(start, end, breaks)
    system = System(f, start, y0, choices, constraints, args)
    atol = _for_tiny_units(atol, system, start, y0, max_step)
    legs: list[Leg] = []

    def solve_until(end: float, run: Run) -> None:
        """The method: integrate, detect, locate, choose the new structure, restart."""
        run.begin_period(end)
        segment = run.restart(run.choose_structure())
        while True:
            event = None
            while not (event or segment.finished):
                segment.integrate()  # an ODE or a DAE, in one structure
                if crossed := segment.detect():  # a payoff, a weight or a constraint passed zero
                    event = segment.locate(crossed)
            run.end_segment(event)
            if run.t >= end:
                return
            structure = run.choose_structure()
            segment = run.restart(structure)

    def solve(atol: Array) -> SwitchingSolution:
        accuracy = Accuracy(rtol, atol, (start, end), max_step, stops)
        run = Run(system, accuracy, start, y0, times)
        try:
            with without_memory(*system.functions), lsoda.running():
                for cut in cuts[1:]:
                    solve_until(cut, run)
        except SolverError as error:
            with suppress(SolverError):
                run.end_segment(None)
            if run.legs:
                reached = None if times is None else times[times <= run.legs[-1].track.times[-1]]
                error.partial = SwitchingSolution(run.legs, accuracy, reached)
            raise
        finally:
            legs[:] = run.legs
        return SwitchingSolution(run.legs, accuracy, times)

    def rate(t: float, y: State) -> State:
        leg = legs[bisect_right(legs, t, key=lambda leg: leg.track.times[0]) - 1]
        return leg.motion.velocity(t, np.ravel(y))

    record = partial(record_of, rate=rate, exact_zeros=True)  # a constraint can empty a variable
    return through_troughs(solve, record, system.f.function, rtol, atol, breaks)


def _for_tiny_units(atol: Array, system: System, t: float, y0: Array, max_step: float) -> Array:
    """A variable that is minute beside the others is no rounding error if its rates are too.

    Its tolerance must then be smaller than it is, or it would seem to touch every surface.
    """
    size = np.abs(y0)
    speed = system.speed(t, y0.ravel()).reshape(y0.shape)
    minute = (size > 0) & (size < atol) & (speed * max_step < 1e6 * size)
    return np.where(minute, np.maximum(1e-6 * size, 1e-290), atol)
