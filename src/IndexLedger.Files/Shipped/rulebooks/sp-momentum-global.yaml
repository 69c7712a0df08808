name: S&P Momentum Global LargeMidCap
extends: sp-momentum
universe: sp-global-largemidcap
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPGLMUP, total_return: SPGLMUT, net_return: SPGLMUN}
