"""Model generators and timing scripts, each run as `python -m benchmarks.<name>`."""
