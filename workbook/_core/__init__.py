"""Errors, checks on arguments, calling a user's function, and difference quotients."""
