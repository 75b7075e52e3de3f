"""Diffusion and reaction in one dimension of space."""

from .field import Field as Field
from .solve_pde import solve_pde as solve_pde
