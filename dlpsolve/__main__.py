"""`python -m dlpsolve` is the `dlpsolve` command."""

from dlpsolve.cli import main

if __name__ == "__main__":
    main()
