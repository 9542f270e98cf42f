"""The exceptions that end a run without a traceback."""

from dlpsolve.model.status import Status


class InputError(ValueError):
    """A file, model or option that cannot be used. The text gives the place, when there is one, and the cause."""

    def __init__(self, cause: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause, self.path, self.line = cause, path, line

    def __str__(self) -> str:
        place = [self.path] if self.path else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class Stopped(Exception):
    """A limit or a signal ended a phase that has no point to hand back."""

    def __init__(self, status: Status) -> None:
        super().__init__(status)
        self.status = status
