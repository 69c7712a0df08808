name: MarketGrader US Small Cap (ex-Mid) 100
description: The Small Cap Core rules, on the small companies that are not also mid-sized.
inferred: true
extends: mg-small-core-100
parameters:
  band: {largest: 4000, above: 95%, through: 98%}
