"""The compiled pivots of the simplex method."""
