"""The methods. Each has `solve(model, structure, options, monitor) -> Outcome` for a minimisation model."""
