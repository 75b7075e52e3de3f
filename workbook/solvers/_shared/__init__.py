"""What the families of solvers share."""
