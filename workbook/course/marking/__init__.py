"""The page on which an instructor marks the written work, and its local server."""
