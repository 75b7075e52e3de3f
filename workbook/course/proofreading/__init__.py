"""Rewriting an instructor's nearly right markup as exact markup, or saying why it cannot be."""
