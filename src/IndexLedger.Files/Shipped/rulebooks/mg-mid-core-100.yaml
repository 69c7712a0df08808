name: MarketGrader US Mid Cap Core 100
description: The 100 mid-sized companies with the best earnings yield scores, among those with a sound grade, by float cap.
extends: mg
parameters:
  band: {largest: 4000, above: 85%, through: 95%, buffer: {through: 85%, bottom: 10%}}
score:
  - score: {of: field.mg_earnings_yield_score}
  - require: {value: field.mg_grade, at_least: 50}
  - require: {value: field.mg_earnings_yield, at_least: 1%}
  - rank: {by: company_cap}
  - top: {count: 400}
  - rank: {by: score}
select:
  - top: {count: 100}
