from dlpsolve.formats.notes import Notes
from dlpsolve.formats.scanning._tables import NameTable, Records

class Parser:
    columns: NameTable
    labels: NameTable
    terms: Records
    costs: Records
    products: Records
    row_lower: Records
    row_upper: Records
    lower: Records
    upper: Records
    integers: Records
    maximize: bool
    offset: float
    def __init__(self, notes: Notes) -> None: ...
    def read(self) -> None: ...
