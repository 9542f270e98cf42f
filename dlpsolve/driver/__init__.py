"""One solve from model to result: which methods run, and the check that decides the status."""
