"""Keeps each module from which a release offered a public name importable."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from typing import Any

MOVED = {
    "analysis.derivatives": "analysis.equilibria.jacobian",
    "analysis.equilibrium_search": "analysis.equilibria.search",
    "analysis.gain": "analysis.observers.gain",
    "analysis.logistic": "analysis.fitting.logistic",
    "analysis.observability": "analysis.observers.observability",
    "analysis.stability": "analysis.equilibria.stability",
    "course.checks": "course.checking.checks",
    "course.expectations": "course.checking.expectations",
    "plots.explorer": "explorer.widget",
    "solvers.boundaries": "solvers.pde.boundaries",
    "solvers.control.fastest": "solvers.control.minimum_time",
    "solvers.control.result": "solvers.control.control_solution",
    "solvers.control.solve": "solvers.control.solve_control",
    "solvers.control.steepest": "solvers.control.steepest_descent",
    "solvers.errors": "_core.errors",
    "solvers.explicit": "solvers.pde.forward_difference",
    "solvers.field": "solvers.pde.field",
    "solvers.fixed_step": "solvers.ode.fixed_step",
    "solvers.implicit": "solvers.pde.crank_nicolson",
    "solvers.linear_spline": "solvers.dde.linear_spline",
    "solvers.lines": "solvers.pde.method_of_lines",
    "solvers.solution": "solvers._shared.solution",
    "solvers.switching.result": "solvers.switching.switching_solution",
    "solvers.switching.solve": "solvers.switching.solve_switching",
}


class _Redirect:
    """Python's import system asks it last, for a module that no file provides."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        moved = name.startswith("workbook.") and name.removeprefix("workbook.") in MOVED
        return ModuleSpec(name, self) if moved else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        pass

    def exec_module(self, module: Any) -> None:
        old = module.__name__
        sys.modules[old] = import_module(f"workbook.{MOVED[old.removeprefix('workbook.')]}")


sys.meta_path.append(_Redirect())
