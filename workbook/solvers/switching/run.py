"""The loop of the method: integrate, detect, locate, choose the new structure, restart."""

import math

import numpy as np

from ..._core.arguments import MAX_NUMBERS, Array
from ..._core.errors import SolverError
from ..._core.user_function import blow_up, place
from .event_detector import Firing, Lookout
from .guards import TOUCH, Guards
from .junction import Junction, ways_on
from .motion import Motion
from .projection import return_to_surfaces
from .structure import Structure
from .switching_solution import Leg
from .system import Accuracy, System, rounding
from .track import Stuck, Track

MAX_STEPS = 400_000
MAX_RESTARTS = 10_000
STEPS_A_LOOK = 4
STALL = 20_000  # steps that must gain a thousandth of the time gone
CROWD = 12  # restarts that must gain some time
REACH = 1e4  # in tolerances: the furthest that a return to a surface may move the state


class Run:
    def __init__(
        self,
        system: System,
        accuracy: Accuracy,
        start: float,
        y0: Array,
        max_step: float,
        t_eval: Array | None,
    ) -> None:
        self.system, self.accuracy, self.max_step = system, accuracy, max_step
        self.start, self.t, self.y = start, start, y0.ravel()
        self.legs: list[Leg] = []
        self._wanted = None if t_eval is None else np.unique(t_eval)
        self._resolution = 32 * math.ulp(abs(start) + accuracy.length)
        self._largest = np.abs(self.y)
        self._structure: Structure | None = None
        self._on_surface = np.zeros(system.size, bool)  # what the last leg held or ran into
        self._spent: Structure | None = None  # the structure whose guard has just fired
        self._refuted: list[Structure] = []  # those that failed here as soon as they were tried
        self._restarts: list[tuple[float, Structure]] = []
        self._steps = 0

    def advance(self, end: float) -> None:
        """Solve on to `end`, a break or the end of the span."""
        # Stay a rounding error inside the period, so that no call is on the far side of a jump.
        self.t += 2 * math.ulp(self.t) * bool(self.legs)
        self.system.period = (self.t, end - 2 * math.ulp(end))
        while self.t < end:
            motion = self._restart()
            self._restarts.append((self.t, motion.structure))
            self._require_progress()
            self._follow(motion, end)

    def _restart(self) -> Motion:
        system, t, old = self.system, self.t, self._structure
        sizes = np.maximum(self._largest, system.speed(t, self.y) * self.max_step)
        sizes[sizes == 0] = sizes.max() or 1
        system.calibrate(t, self.y, np.concatenate([[self.max_step], sizes]))
        widest = self._touching()
        reach = REACH * self.accuracy.state(np.maximum(np.abs(self.y), 1e-3 * sizes))
        self.y = return_to_surfaces(Motion(system, widest, t, self.y), t, self.y, reach)
        junction = Junction(system, self.accuracy, widest, t, self.y)
        ways = ways_on(junction, [*self._refuted, *filter(None, [old])], self._spent)
        ways = [way for way in ways if way not in self._refuted]
        if not ways:
            self._require_progress(failing=True)
            raise SolverError(
                f"No structure is consistent {self._place()}, where the solution has reached "
                f"{widest}. However the weights and multipliers are chosen, a constraint is "
                "broken or a better option is passed over. Check that each direction points out "
                "of the allowed set, and does not vanish on its boundary."
            )
        unchanged = old in ways and not self._spent
        return Motion(system, old if old and unchanged else ways[0], t, self.y)

    def _touching(self) -> Structure:
        """All the options that are tied for best, and the constraints that are at zero."""
        system, t, y = self.system, self.t, self.y
        levels, gradients = system.levels(t, y), system.gradients(t, y)
        best = [int(part.argmax()) for part in np.split(levels, system.first[1:])[:-1]]
        leaders, _, rows = system.comparisons(Structure(tuple((i,) for i in best), ()))
        excess = rows @ levels
        tolerance = 2 * TOUCH * self.accuracy.level(t, y, rows, levels, gradients)
        close = np.abs(rows) @ rounding(t, y, levels, gradients)
        held = self._on_surface[leaders == 0]
        if self.legs:
            velocity = np.concatenate([[1], self.legs[-1].motion.velocity(t, y)])
            rising = rows @ gradients @ velocity
            tolerance += np.abs(rising) * self._resolution
            # What is about to be reached is reached now. A population that is merely small is not.
            close += np.maximum(rising, 0) * self.accuracy.rtol * self.max_step
        for j in np.flatnonzero(excess > tolerance):
            self._refuse_violation(int(rows[j].argmax()) - system.first[-1], excess[j])
        touching = leaders > 0
        touching[leaders == 0] = -excess <= np.where(held, tolerance, np.minimum(close, tolerance))
        return system.structure(touching)

    def _refuse_violation(self, j: int, value: float) -> None:
        fact = f"constraints[{j}].value is {value:.6g} {self._place()}, and must not be above zero."
        if not self.legs:
            raise ValueError(
                f"The start is infeasible: {fact} Move y0 into the allowed set, or change the "
                "sign of the value."
            )
        raise SolverError(
            f"No structure is consistent: {fact} The boundary has jumped past the state. Make it "
            "move continuously, however fast."
        )

    def _follow(self, motion: Motion, end: float) -> None:
        """Integrate in one structure until a guard fires."""
        t, inside = self.t, self.system.period[1]
        track = Track(motion.velocity, (t, inside), self.y, self.accuracy, self.max_step)
        guards = Guards(motion, self.accuracy, t, self.y)
        lookout = Lookout(
            lambda t: guards(t, track(t)),
            lambda t: guards.tolerances(t, track(t)),
            t,
            self._resolution,
        )
        firing = None
        try:
            while not firing and track.times[-1] < inside - self._resolution:
                firing = self._step_and_look(motion, track, lookout)
        except SolverError:  # the model may be undefined beyond a surface that it has reached
            if not (firing := lookout.nearest(guards.surfaces)):
                raise
        finally:
            track.cut(firing.t if firing else lookout.times[-1])
            self._keep(motion, track, end, finished=track.times[-1] >= inside - self._resolution)
        drifted = not firing or firing.guard >= guards.first_drift
        self._structure, self._spent = motion.structure, None if drifted else motion.structure
        if self.t - t > self._resolution:
            self._refuted = []
            self._on_surface[:] = False
        elif firing:
            self._refuted.append(motion.structure)
        self._on_surface[self.system.entries(motion.structure)] = True
        if firing and firing.guard < guards.surfaces:
            self._on_surface[motion.off[firing.guard].argmax()] = True

    def _step_and_look(self, motion: Motion, track: Track, lookout: Lookout) -> Firing | None:
        due = min(track.times[-1] + self.max_step, self.system.period[1] - self._resolution)
        try:
            for _ in range(STEPS_A_LOOK):
                track.step()
                if track.times[-1] >= due:
                    break
        except (SolverError, Stuck) as error:
            # Past an event the structure means nothing, so a failure there is none.
            if firing := lookout.watch(track.times[-1]):
                return firing
            raise self._stuck(track, motion) if isinstance(error, Stuck) else error from None
        times = track.times
        if len(times) > STALL and times[-1] - times[-STALL] < 1e-3 * (times[-1] - self.start):
            raise self._stuck(track, motion)
        limit = min(MAX_STEPS, MAX_NUMBERS // (15 * len(self.y)))
        if self._steps + max(len(times), len(lookout.times)) > limit:
            raise SolverError(
                f"The solver stopped at t = {times[-1]:.6g}, at its limit of {limit:,} steps. "
                "Solve a shorter span or raise rtol."
            )
        return lookout.watch(times[-1])

    def _keep(self, motion: Motion, track: Track, end: float, finished: bool) -> None:
        first, last = track.times[0], track.times[-1]
        self.t, self.y = end if finished else last, track.states[-1]
        if not track.pieces:
            if finished and self.legs:  # an event in the last instant changes nothing
                self.legs[-1].track.times[-1] = end
                self.legs[-1].amounts[end] = motion.amounts(last, self.y)
            return
        since = self.legs[-1].track.times[-1] if self.legs else first
        if self._wanted is not None:
            times = self._wanted[(since <= self._wanted) & (self._wanted <= self.t)].tolist()
        else:  # a point just before the end makes a jump in the weights plot upright
            times = [since, *track.times[1:-1], self.t]
            times += [last - 1e-4 * (last - times[-2])] * (not finished)
        within = (min(max(t, first), last) for t in times)
        amounts = [motion.amounts(t, track(t)) if len(motion.on) else motion.z0 for t in within]
        track.times[0], track.times[-1] = since, self.t
        self.legs.append(Leg(motion, track, dict(zip(times, amounts, strict=True))))
        self._largest = np.maximum(self._largest, np.abs(track.states).max(axis=0))
        self._steps += len(track.pieces)

    def _require_progress(self, failing: bool = False) -> None:
        if len(self._restarts) > MAX_RESTARTS:
            raise SolverError(
                f"The solver stopped {self._place()}, at its limit of {MAX_RESTARTS:,} switches. "
                "Solve a shorter span."
            )
        lately = self._restarts[-CROWD:]
        kinds = len({structure for _, structure in lately})
        if len(lately) < CROWD or kinds > CROWD // 2:
            return
        gain = self.t - lately[0][0]
        if kinds == 1 and gain < 1e-9 * self.accuracy.length:
            raise SolverError(
                f"The solver cannot stay on the surface {self._place()} ({lately[0][1]}). A "
                "payoff or constraint has a corner here: give each smooth face separately."
            )
        if kinds > 1 and gain <= (1e-2 if failing else 1e-4) * (self.t - self.start):
            raise SolverError(
                f"The switches accumulate {self._place()}: the last {CROWD} took {gain:.2g} in "
                "all. There may be infinitely many in a finite time, as for a bouncing ball. End "
                "the span before this, or smooth one of the switches."
            )

    def _stuck(self, track: Track, motion: Motion) -> SolverError:
        t, y = track.times[-1], self.system.state(track.states[-1])
        if np.abs(y).max() > 1e9 * max(self._largest.max(), 1):
            return SolverError(blow_up(t, y))
        first, last = (motion.amounts(track.times[k], track.states[k]) for k in (0, -1))
        if last.max(initial=0) > 1e3 * max(first.max(initial=0), 1e-300):
            return SolverError(
                f"No structure is consistent beyond t = {t:.6g} ({motion.structure}): a multiplier "
                "grows without bound. Its direction has turned along the boundary, or it works "
                "against another. Give directions that point out of the allowed set."
            )
        return SolverError(
            f"The solver is stuck {place(t, y)}: no step is short enough. The solution or its "
            "slope may become infinite here. If f or an effect jumps as y crosses a threshold, "
            "write that jump as a wb.Choice."
        )

    def _place(self) -> str:
        return place(self.t, self.system.state(self.y))
