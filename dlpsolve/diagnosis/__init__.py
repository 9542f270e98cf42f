"""Why a model is infeasible, unbounded or hard to solve accurately."""
