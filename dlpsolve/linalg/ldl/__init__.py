"""The supernodal LDL^T factorisation of the KKT system: orderings, plans, solves and updates."""
