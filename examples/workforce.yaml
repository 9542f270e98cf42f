# yaml-language-server: $schema=../dlpsolve/formats/staircase/schema.json
# Workforce planning: recruits train for two months before they work, and take up the time of those who teach them.
version: 1
name: workforce
sense: minimize
horizon: 12                     # months

parameters:
  hours: [8000, 8200, 9000, 10500, 12000, 12500, 12500, 11000, 9500, 9000, 9500, 10000]

states:
  staff: {initial: 60, lower: 0, cost: 4000, final: {lower: 70}}

controls:
  recruits: {upper: 12, cost: 7000, history: [4, 3]}    # 4 began last month and 3 the month before
  layoffs: {cost: 9000}
  agency_hours: {cost: 55}

dynamics:
  staff: 0.96 * staff + 0.9 * recruits[-1] - layoffs    # 4% leave each month; 90% pass the training

constraints:
  workload: 150 * staff + agency_hours - 60 * recruits - 30 * recruits[-1] - 10 * recruits[-2] >= hours
