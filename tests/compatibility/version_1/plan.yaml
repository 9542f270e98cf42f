version: 1
name: plan
sense: minimize
horizon: 4
designs:
  shed: {cost: 1.5}
states:
  stock: {initial: 5, lower: 0, cost: 0.25, final: {lower: 5}}
controls:
  make: {upper: 40, cost: [2, 3, 3, 6]}
  order: {cost: 7, history: [10]}
dynamics:
  stock: {terms: {stock: 0.9, make: 1, "order[-1]": 1}, constant: [-20, -50, -60, -30]}
constraints:
  labour: {terms: {make: 2, order: 0.5}, upper: 85}
  room: {terms: {stock: 1, shed: -1}, upper: 0}
totals:
  budget: {terms: {order: 7}, upper: 400}
