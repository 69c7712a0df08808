name: MarketGrader US Mid Cap Select 50
description: The 50 largest that the rules of mg-mid-core-100 select, by float cap on the selection date.
extends: mg-mid-core-100
index_shares: implementation_close
select: [inherited, {use: mg-select}]
versions:
  - from: 2024-09-01
    constrain:
      - inherited
      - minimum_investment: {portfolio: 15_000, min_shares: 0.4}
