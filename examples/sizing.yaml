# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# Size solar, wind and storage for a week of hourly demand, with a limit on the fuel of the backup generator.
# The cost of a design is its yearly cost per MW or MWh, divided by 52.
version: 1
name: sizing
sense: minimize
horizon: 168                    # hours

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
  energy: {terms: {energy: 1, charge: 0.95, discharge: -1.05}}

constraints:
  balance:
    terms: {renewable: 1, discharge: 1, backup: 1, charge: -1}
    equals: {csv: week.csv, column: demand}
  weather:
    terms:
      solar: {csv: week.csv, column: solar}
      wind: {csv: week.csv, column: wind}
      renewable: -1
    lower: 0
  capacity: {terms: {energy: 1, storage: -1}, upper: 0}
  power: {terms: {charge: 1, discharge: 1, storage: -0.25}, upper: 0}

totals:
  fuel: {terms: {backup: 1}, upper: 80}
