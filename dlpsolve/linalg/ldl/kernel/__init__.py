"""The compiled loops of the LDL^T factorisation."""
