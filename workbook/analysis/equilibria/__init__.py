"""Equilibria, Jacobians and stability."""
