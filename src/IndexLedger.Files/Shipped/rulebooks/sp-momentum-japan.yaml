name: S&P Momentum Japan LargeMidCap
extends: sp-momentum
universe: sp-japan-largemidcap
calendar: XTKS
other_currencies: [JPY]
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPJMUP, total_return: SPJMUT, net_return: SPJMUN}
  JPY: {price_return: SPJMJP, total_return: SPJMJT, net_return: SPJMJN}
