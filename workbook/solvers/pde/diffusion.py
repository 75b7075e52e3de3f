"""The equation u_t + v·u_x = D·u_xx + reaction, on a mesh and with its boundary conditions."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, extra_arguments, positive_count, real_array
from ..._core.errors import SolverError
from .boundaries import Ends
from .field import Field, Layout, on_arrays
from .mesh import Mesh

Step = Callable[[float, Array, float], Array]
MAX_STEPS = 10_000_000


class Diffusion:
    def __init__(
        self,
        x: Any,
        t: Any,
        u0: Any,
        diffusion: Any,
        reaction: Any,
        left: Any,
        right: Any,
        args: Any,
        velocity: Any = 0,
    ) -> None:
        self.mesh = Mesh(x)
        self.layout = Layout(self.mesh, t, u0)
        species = len(self.layout.u0)
        self.D, self.v = (
            _per_species("diffusion", diffusion, species),
            _per_species("velocity", velocity, species),
        )
        if (self.D < 0).any():
            raise ValueError(f"diffusion is {brief(diffusion)}. It cannot be negative.")
        self.ends, self.reaction, self._args = (
            Ends(left, right, species),
            reaction,
            extra_arguments(args),
        )
        self.conductance = self.D / self.mesh.gaps
        self.outer = np.s_[:, :: len(self.mesh.x) - 1]  # the two end nodes of each species
        self._carried, self._pinned = self.v.any(), self.ends.fixed.any()
        self._outflow = self.D * self.ends.leak + self.v
        self._ends_vary = bool(self.ends.moving) or self._outflow.any()
        # The flux through each face of the cells, and views of it that `transport` reuses.
        flux = np.zeros((species, len(self.mesh.x) + 1))
        self._between, self._at_ends = flux[:, 1:-1], flux[:, :: len(self.mesh.x)]
        self._to_the_left, self._to_the_right = flux[:, :-1], flux[:, 1:]
        self._volumes = self.mesh.volumes[None]
        if not self._ends_vary:
            self._at_ends[:] = self.D * self.ends.given(self.layout.t[0])

    def pin(self, t: float, u: Array) -> Array:
        """Put the prescribed values into the end nodes of `u`."""
        if self._pinned:
            np.copyto(u[self.outer], self.ends.given(t), where=self.ends.fixed)
        return u

    def transport(self, t: float, u: Array) -> Array:
        """The rate of change by diffusion and flow."""
        left, right = u[:, :-1], u[:, 1:]
        np.multiply(self.conductance, right - left, out=self._between)
        if self._carried:
            self._between -= self.v / 2 * (right + left)
        if self._ends_vary:
            self._at_ends[:] = self.D * self.ends.given(t) - self._outflow * u[self.outer]
        return np.asarray((self._to_the_right - self._to_the_left) / self._volumes)

    def source(self, t: float, u: Array, *lagged: Array) -> Array | float:
        if self.reaction is None:
            return 0.0
        call = "reaction(x, t, u, lagged, *args)" if lagged else "reaction(x, t, u, *args)"
        states = map(self.layout.for_user, (u, *lagged))
        returned = on_arrays(
            "reaction", call, self.reaction, self.mesh.x.copy(), t, *states, *self._args
        )
        rates = self.layout.rows("The reaction", returned, u.shape[1])
        self.layout.require_finite("The reaction", rates, t, u)
        return rates

    def symmetric_form(self) -> tuple[Array, Array]:
        """The diagonal and off-diagonal of K in volumes·u' = −K·u + …, with species end to end.

        A prescribed node is cut loose from its neighbour, and its row is zero.
        """
        padded = np.pad(self.conductance, ((0, 0), (1, 1)))
        diagonal, off = padded[:, :-1] + padded[:, 1:], -padded[:, 1:]
        diagonal[self.outer] += self._outflow * [-1, 1]
        diagonal[self.outer] *= ~self.ends.fixed
        off[:, [0, -2]] *= ~self.ends.fixed
        return diagonal.ravel(), off.ravel()[:-1]

    def steps(self, substeps: Any) -> tuple[int, Array]:
        """Check `substeps`, and return it with the length of a step in each output interval."""
        count, intervals = positive_count("substeps", substeps), np.diff(self.layout.t)
        if count * len(intervals) > MAX_STEPS:
            raise ValueError(
                f"substeps is {count}, and the limit is {MAX_STEPS:,} steps in all. Take fewer, "
                "or use method_of_lines."
            )
        return count, intervals / count

    @np.errstate(all="ignore")  # overflow is reported as an error
    def march(self, step: Step, substeps: Any) -> Field:
        count, lengths = self.steps(substeps)
        times = self.layout.t.tolist()
        frames = np.empty((len(times), *self.layout.u0.shape))
        u = frames[0] = self.pin(times[0], self.layout.u0.copy())
        for n, k in enumerate(lengths.tolist()):
            try:
                for j in range(count):
                    end = times[n + 1] if j == count - 1 else times[n] + (j + 1) * k
                    u = self.pin(end, step(times[n] + j * k, u, k))
                self.layout.require_finite("The solution", u, times[n + 1], u)
            except SolverError as error:
                error.partial = self.layout.field(frames[: n + 1])
                raise
            frames[n + 1] = u
        return self.layout.field(frames)


def _per_species(name: str, value: Any, species: int) -> Array:
    if callable(value):
        raise TypeError(
            f"{name} is a function. Give a number, or use solve_pde for one that varies."
        )
    numbers = real_array(name, value)
    if numbers.shape not in ((), (species,)):
        raise ValueError(
            f"{name} is {brief(numbers)}, and u0 has {species} species. Give one number for all, "
            "or one each. For one that varies in space, use solve_pde."
        )
    return np.full(species, numbers)[:, None]
