"""The command line. Nothing here imports numpy until a command needs it."""

from dlpsolve.cli.entry import main

__all__ = ["main"]
