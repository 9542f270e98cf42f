# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# A quadratic program: a cart with limited thrust follows a target that jumps from 0 to 5 and back to 2.
# (position - target)^2 / 2 is, but for a constant, a quadratic weight of 1 and a cost of -target.
version: 1
name: tracking
sense: minimize
horizon: 20

parameters:
  target: [0, 0, 0, 0, 5, 5, 5, 5, 5, 5, 5, 5, 2, 2, 2, 2, 2, 2, 2, 2]

states:
  position: {initial: 0, quadratic: 1, cost: -target, final: {equals: 2}}
  speed: {initial: 0, lower: -1.5, upper: 1.5, final: {equals: 0}}

controls:
  thrust: {lower: -1, upper: 1, quadratic: 0.5}

dynamics:
  position: position + speed + thrust / 2
  speed: speed + thrust
