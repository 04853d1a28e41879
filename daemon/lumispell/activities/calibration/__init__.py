"""Cued trials for each paradigm, marked so that they can be fitted."""
