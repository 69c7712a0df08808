name: S&P Momentum United States LargeMidCap
extends: sp-momentum
universe: sp-united-states-largemidcap
calendar: XNYS
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPUSMUP, total_return: SPUSMUT, net_return: SPUSMUN}
