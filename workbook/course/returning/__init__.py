"""Takes marks and feedback out of an assignment: to a learning platform, or into totals."""
