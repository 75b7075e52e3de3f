"""What a run carries from one segment to the next, and its choice of structure between them."""

import math

import numpy as np

from ..._core.arguments import Array
from ..._core.errors import SolverError, place
from .guards import TOUCH
from .junction import Junction, ways_on
from .motion import Motion
from .projection import return_to_surfaces
from .segment import GuardEvent, Past, Segment
from .structure import Structure
from .switching_solution import Leg
from .system import Accuracy, System, rounding

MAX_RESTARTS = 10_000
CROWD = 12  # restarts that must gain some time
REACH = 1e4  # in tolerances: the furthest that a return to a surface may move the state


class Run:
    def __init__(
        self, system: System, accuracy: Accuracy, start: float, y0: Array, t_eval: Array | None
    ) -> None:
        self.system, self.accuracy, self.max_step = system, accuracy, accuracy.max_step
        self.start, self.t, self.y = start, start, y0.ravel()
        self.legs: list[Leg] = []
        self._wanted = None if t_eval is None else np.unique(t_eval)
        self._largest = np.abs(self.y)
        self._structure: Structure | None = None
        self._on_surface = np.zeros(system.size, bool)  # what the last leg held or ran into
        self._spent: Structure | None = None  # the structure whose guard has just fired
        self._refuted: list[Structure] = []  # those that failed here as soon as they were tried
        self._restarts: list[tuple[float, Structure]] = []
        self._steps, self._end = 0, start
        self._segment: Segment | None = None

    def begin_period(self, end: float) -> None:
        """Stay a rounding error inside it, so that no call is on the far side of a break."""
        self.t += 2 * math.ulp(self.t) if self.legs else 0
        self.system.period, self._end = (self.t, end - 2 * math.ulp(end)), end

    def choose_structure(self) -> Structure:
        """Return the state to its surfaces, and find the consistent way on from there."""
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
        return old if old and unchanged else ways[0]

    def restart(self, structure: Structure) -> Segment:
        motion = Motion(self.system, structure, self.t, self.y)
        self._restarts.append((self.t, structure))
        self._require_progress()
        past = Past(self.start, self._steps, self._largest)
        self._segment = Segment(motion, self.accuracy, self.t, self.y, past)
        return self._segment

    def end_segment(self, event: GuardEvent | None) -> None:
        """Keep the segment under way, as far as its event or else as far as it was watched."""
        if not (segment := self._segment):
            return
        t, motion, guards, self._segment = self.t, segment.motion, segment.guards, None
        segment.track.cut(event.t if event else segment.detector.times[-1])
        self._keep(segment)
        drifted = not event or event.guard >= guards.first_drift
        self._structure, self._spent = motion.structure, None if drifted else motion.structure
        if self.t - t > self.accuracy.resolution:
            self._refuted = []
            self._on_surface[:] = False
        elif event:
            self._refuted.append(motion.structure)
        self._on_surface[self.system.entries(motion.structure)] = True
        if event and event.guard < guards.surfaces:
            self._on_surface[motion.off[event.guard].argmax()] = True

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
            tolerance += np.abs(rising) * self.accuracy.resolution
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

    def _keep(self, segment: Segment) -> None:
        motion, track, finished, end = segment.motion, segment.track, segment.finished, self._end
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
            times += [] if finished else [last - 1e-4 * (last - times[-2])]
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
            earlier = lately[0][0] - self._restarts[-2 * CROWD + 1 :][0][0]
            if gain < earlier / 1.5:
                raise SolverError(
                    f"The switches accumulate {self._place()}: the last {CROWD} took {gain:.2g}, "
                    f"and those before {earlier:.2g}, as for a bouncing ball. End the span before "
                    "this, or smooth one of the switches."
                )
            raise SolverError(
                f"The switches come too fast to follow {self._place()}: the last {CROWD} took "
                f"{gain:.2g} in all. Smooth the switch, as with np.tanh, and use solve_ode."
            )

    def _place(self) -> str:
        return place(self.t, self.system.state(self.y))
