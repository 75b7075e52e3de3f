"""The student's folder, and the commands that open and check it."""
