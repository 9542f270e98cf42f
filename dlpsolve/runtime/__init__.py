"""What a run may use and whom it tells: options, limits, cores, memory and the trace."""
