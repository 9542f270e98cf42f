# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# The numerical example of Propoi and Krivonozhko, "The Simplex Method for Dynamic Linear Programs", Part III,
# section 9, in the paper's own notation. The equations are reconstructed from its printed costates and multipliers.
version: 1
name: propoi
sense: maximize
horizon: 5

matrices:
  x0: [0]
  A: [[1]]                      # x(t+1) = x + u1 - u2
  B: [[1, -1]]
  G: [[1]]                      # x + u1 + u2 = f(t)
  D: [[1, 1]]
  relation: "="
  f: {by_stage: [[10], [5], [5], [10], [5]]}
  a_final: [-10]
