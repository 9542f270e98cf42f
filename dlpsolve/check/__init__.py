"""Decides a status on the model as read, for `solve` and for `verify`."""
