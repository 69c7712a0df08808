name: S&P Momentum Pan Arab Composite LargeMidCap
extends: sp-momentum-gulf
universe: sp-pan-arab-composite-largemidcap
base_value: 1000
launch_date: 2020-06-29
tickers:
  USD: {price_return: SPMPALUP, total_return: SPMPALUT, net_return: SPMPALUN}
parameters:
  group_caps: [{per: sector, max: 50%}, {per: country, max: 60%}]
