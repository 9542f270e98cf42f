"""Per-period numbers: one for all periods, a list, or a column of a CSV file."""

import os

import numpy as np

from dlpsolve.formats.staircase.entry import Entry
from dlpsolve.formats.staircase.spreadsheet import Spreadsheet
from dlpsolve.formats.staircase.system import Series
from dlpsolve.formats.text import TextSource
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

CSV_KEYS = ("csv", "column")


class SeriesReader:
    def __init__(self, horizon: int, folder: str, limits: Limits) -> None:
        self.horizon, self.limits, self._folder = horizon, limits, folder
        self._sheets: dict[str, Spreadsheet] = {}

    def read(self, entry: Entry, *, bound: bool = False) -> Series:
        self.limits.check()
        if entry.is_mapping:
            return self._column(entry, bound)
        if entry.is_list:
            items = entry.items(f"a list of {self.horizon} numbers, one for each period", self.horizon)
            return np.array([item.number(bound=bound) for item in items])
        return entry.number(bound=bound, expected="a number, a list of numbers or {csv: FILE, column: NAME}")

    def _column(self, entry: Entry, bound: bool) -> Vector:
        fields = entry.fields(CSV_KEYS, required=CSV_KEYS)
        path = os.path.join(self._folder or os.curdir, fields["csv"].text())
        column = fields["column"].text()
        if not os.path.isfile(path):
            raise fields["csv"].error(f"there is no file {path!r}; the path is taken from the model's folder")
        try:
            if path not in self._sheets:
                self._sheets[path] = Spreadsheet(TextSource(path, self.limits))
            return self._sheets[path].numbers(column, self.horizon, bound)
        except InputError as error:
            raise entry.error(str(error)) from None
