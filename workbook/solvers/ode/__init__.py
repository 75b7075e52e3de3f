"""Ordinary differential equations."""

from .solve_ode import solve_ode as solve_ode
