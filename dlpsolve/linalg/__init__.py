"""Elimination plans, the supernodal LDL^T engine, its rank-one update, and local bases."""
