"""Delay differential equations."""

from .solve_dde import solve_dde as solve_dde
