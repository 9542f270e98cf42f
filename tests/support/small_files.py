"""Small model files with answers that can be checked by hand."""

# Maximised: 36 at chairs = 2, tables = 6, with duals 0, 1.5 and 1.
WORKSHOP = """\
NAME workshop
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 L paint
 L labour
COLUMNS
 chairs profit 3 wood 1
 chairs labour 3
 tables profit 5 paint 2
 tables labour 2
RHS
 rhs wood 4 paint 12
 rhs labour 18
ENDATA
"""
INFEASIBLE = WORKSHOP.replace("ENDATA", "BOUNDS\n LO b chairs 3\n LO b tables 5\nENDATA")
UNBOUNDED = WORKSHOP.replace(" L labour", " G labour").replace(" L paint", " G paint")
INTEGER = WORKSHOP.replace("ENDATA", "BOUNDS\n UI b chairs 10\nENDATA")
TRUNCATED = WORKSHOP.removesuffix("ENDATA\n")

# Costs 550, with make = 50, 50, 50, 0.
PLAN = """\
version: 1
horizon: 4
states:
  stock: {initial: 10, lower: 0, cost: 0.5}
controls:
  make: {upper: 50, cost: [3, 3, 4, 5]}
dynamics:
  stock: {terms: {stock: 1, make: 1}, constant: [-30, -40, -70, -20]}
"""
