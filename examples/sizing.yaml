# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# Size solar, wind and storage for a week of hourly demand, with a limit on the fuel of the backup generator.
# The cost of a design is its yearly cost per MW or MWh, divided by 52.
version: 1
name: sizing
sense: minimize
horizon: 168                    # hours
time: {start: 2030-06-03, step: 1h}

parameters:
  demand: {csv: week.csv, column: demand}
  sun: {csv: week.csv, column: solar}      # output per MW built
  breeze: {csv: week.csv, column: wind}

designs:
  solar: {cost: 900}
  wind: {cost: 2300}
  storage: {cost: 400}

states:
  energy: {initial: cyclic, lower: 0}    # the week ends as it began

controls:
  renewable: {}
  charge: {}
  discharge: {}
  backup: {upper: 6, cost: 110}

dynamics:
  energy: energy + 0.95 * charge - 1.05 * discharge

constraints:
  balance: renewable + discharge + backup - charge == demand
  weather: sun * solar + breeze * wind >= renewable
  capacity: energy <= storage
  power: charge + discharge <= storage / 4

totals:
  fuel: backup <= 80
