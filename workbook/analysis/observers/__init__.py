"""Estimating the whole state from part of it."""

from .luenberger import run_observer as run_observer
from .luenberger import simulate_observer as simulate_observer
