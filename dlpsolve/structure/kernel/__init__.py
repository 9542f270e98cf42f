"""The compiled graph sweeps of detection."""
