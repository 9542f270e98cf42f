"""What a run may use and whom it tells: options, limits, threads, memory and the trace."""
