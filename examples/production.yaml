# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# Production and inventory: meet a year of seasonal demand from regular hours, overtime and a subcontractor.
version: 1
name: production
sense: minimize
horizon: 12                     # months

states:
  stock: {initial: 40, lower: 0, upper: 150, cost: 1.5, final: {lower: 40}}

controls:
  regular: {cost: 20}
  overtime: {upper: 25, cost: 28}
  bought: {cost: 36, history: [0]}    # arrives a month after it is ordered

dynamics:
  stock:
    terms: {stock: 0.99, regular: 1, overtime: 1, "bought[-1]": 1}
    constant: [-70, -60, -80, -90, -110, -140, -160, -150, -110, -90, -120, -150]    # demand

constraints:
  machine_hours:
    terms: {regular: 2}
    upper: [200, 200, 200, 200, 200, 200, 160, 120, 200, 200, 200, 180]    # holidays in July and August

totals:
  overtime_agreement: {terms: {overtime: 1}, upper: 100}
