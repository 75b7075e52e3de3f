"""Reading and running notebooks, and making a sheet from its solution."""
