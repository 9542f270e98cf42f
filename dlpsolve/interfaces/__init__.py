"""dlpsolve under the calling conventions of other tools."""
