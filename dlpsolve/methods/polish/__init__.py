"""Polishing, which users know as the finish: from an interior optimum to an exact one on the optimal face."""
