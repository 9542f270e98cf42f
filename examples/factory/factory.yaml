# yaml-language-server: $schema=../../dlpsolve/formats/staircase/schema.json
# Thirty products share three machines and a shed for half a year. What is not made is bought at a higher price.
version: 1
name: factory
horizon: 26
time: {start: 2030-01-07, step: 7d, column: week}
sets:
  product: {csv: products.csv, column: product}
  machine: [saw, lathe, press]
parameters:
  loss: 0.02
  demand[product]: {csv: weeks.csv}
  unit_cost[product]: {csv: products.csv, column: unit_cost}
  outside[product]: {csv: products.csv, column: price_outside}
  volume[product]: {csv: products.csv, column: volume}
  hours[product, machine]: {csv: routing.csv, column: hours, default: 0}
  capacity[machine]: {saw: 700, lathe: 450, press: 400}
designs:
  shed: {cost: 12}
states:
  stock[product]: {initial: 0, lower: 0, cost: 0.01 * unit_cost, final: {lower: 5}}
controls:
  make[product]: {cost: unit_cost}
  buy[product]: {cost: outside}
dynamics:
  stock: (1 - loss) * stock + make + buy - demand
constraints:
  load[machine]: sum(hours * make, product) <= capacity
  room: sum(volume * next(stock), product) <= shed
