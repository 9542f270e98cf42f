# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# A 4 MWh, 1 MW battery trades against two days of hourly prices.
# The costate p(energy) in the plan is the value of one more MWh in store.
version: 1
name: battery
sense: maximize
horizon: 48                     # hours

states:
  energy: {initial: 2, lower: 0, upper: 4, final: {lower: 2}}

controls:
  charge: {upper: 1}
  discharge: {upper: 1}
  sold: {lower: -.inf, cost: {csv: prices.csv, column: price}}    # negative when buying

dynamics:
  energy: 0.999 * energy + 0.95 * charge - 1.05 * discharge

constraints:
  meter: sold == discharge - charge
