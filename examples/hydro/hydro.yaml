# yaml-language-server: $schema=../../dlpsolve/formats/staircase/schema.json
# Two dams on one river sell power through a year whose inflow is not known. The turbines, and the flows of the
# first two months, must be chosen before it is. The costate p(level) in the plan is the value of water.
version: 1
name: hydro
sense: maximize
horizon: 12
time: {start: 2030-01-01, step: 1month, column: month}
scenarios: {dry: 0.3, normal: 0.5, wet: 0.2}
shared_until: 2
sets:
  dam: [high, low]
parameters:
  inflow[scenario]: {csv: inflow.csv}
  price: [62, 58, 47, 36, 28, 26, 31, 35, 44, 52, 60, 66]
  size[dam]: {high: 60, low: 25}
  head[dam]: {high: 1.2, low: 0.7}
designs:
  turbine[dam]: {cost: -90 * head}
states:
  level[dam]: {initial: size / 2, lower: 0, upper: size, final: {lower: size / 2}}
controls:
  flow[dam]: {cost: price * head}
  spill[dam]: {}
dynamics:
  level[high]: level[high] + inflow - flow[high] - spill[high]
  level[low]: level[low] + flow[high] + spill[high] - flow[low] - spill[low]
constraints:
  fits[dam]: flow <= turbine
totals:
  permit: {row: "flow[low] <= 60", per: 3}    # in each quarter
