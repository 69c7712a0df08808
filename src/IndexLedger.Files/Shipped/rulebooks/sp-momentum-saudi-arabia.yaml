name: S&P Momentum Saudi Arabia
extends: sp-momentum-gulf
universe: sp-saudi-arabia
other_currencies: [SAR]
launch_date: 2019-01-07
tickers:
  SAR: {total_return: SPMOSDST}
parameters:
  cover: {share: 50%}
  security_cap: 8%
  group_caps: [{per: sector, max: 40%}]
