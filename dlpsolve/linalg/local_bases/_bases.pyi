from dlpsolve.linalg.local_bases.staging import Staging
from dlpsolve.model.arrays import Indices

class LocalBases:
    work: int
    updates: int
    touched: int
    factorisations: int
    def __init__(self, staging: Staging) -> None: ...
    def carried_counts(self) -> Indices: ...
    def memory(self) -> int: ...
