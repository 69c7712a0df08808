name: MarketGrader US Large Cap Select 50
description: The 50 largest that the rules of mg-large-core select, by float cap on the selection date.
extends: mg-large-core
index_shares: implementation_close
select: [inherited, {use: mg-select}]
constrain:
  - cap: {max: 10%, if_infeasible: loosen}
versions:
  - from: 2024-09-01
    constrain:
      - inherited
      - minimum_investment: {portfolio: 15_000, min_shares: 0.4}
