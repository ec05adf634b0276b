"""Selections on the command line: a request's flags, a result as text, and lists of jobs."""
