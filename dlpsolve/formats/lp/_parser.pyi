from dlpsolve.formats.lp.dialects import Dialect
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
    bare_numbers: dict[str, list[tuple[float, int]]]
    stated_constant: tuple[str, int] | None
    first_joined: tuple[str, int] | None
    first_tight: tuple[str, int] | None
    has_spaced_signs: bool
    def __init__(self, notes: Notes, dialect: Dialect) -> None: ...
    def read(self) -> None: ...
