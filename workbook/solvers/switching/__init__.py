"""Equations that switch between ODEs and DAEs, by the method of Kastner-Maresch and Křivan."""

from .solve_switching import solve_switching as solve_switching
from .structure import Structure as Structure
from .switching_solution import SwitchingSolution as SwitchingSolution
from .terms import Constraint as Constraint
