name: MarketGrader US Large Cap Core
description: Every large company with a grade of 60 or more, by float cap.
extends: mg
parameters:
  band: {largest: 4000, through: 87.5%}
score:
  - score: {of: field.mg_grade}
  - rank: {by: score}
select:
  - require: {value: score, at_least: 60}
