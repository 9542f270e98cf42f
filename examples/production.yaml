# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# Production and inventory: meet a year of seasonal demand from regular hours, overtime and a subcontractor.
version: 1
name: production
sense: minimize
horizon: 12                     # months

parameters:
  demand: [70, 60, 80, 90, 110, 140, 160, 150, 110, 90, 120, 150]
  hours: [200, 200, 200, 200, 200, 200, 160, 120, 200, 200, 200, 180]    # holidays in July and August
  loss: 0.01

states:
  stock: {initial: 40, lower: 0, upper: 150, cost: 1.5, final: {lower: 40}}

controls:
  regular: {cost: 20}
  overtime: {upper: 25, cost: 28}
  bought: {cost: 36, history: [0]}    # arrives a month after it is ordered

dynamics:
  stock: (1 - loss) * stock + regular + overtime + bought[-1] - demand

constraints:
  machine_hours: 2 * regular <= hours

totals:
  overtime_agreement: overtime <= 100
