"""Diffusion and reaction in one dimension of space."""

from .solve_pde import solve_pde as solve_pde
