"""Testing a student's answer against what is expected of it."""
