"""A figure that follows its controls."""
