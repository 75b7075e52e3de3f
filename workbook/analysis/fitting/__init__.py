"""Fitting models to measurements."""

from .least_squares import Fit as Fit
from .least_squares import fit as fit
