name: S&P Momentum Developed LargeMidCap
extends: sp-momentum
universe: sp-developed-largemidcap
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPDMUP, total_return: SPDMUT, net_return: SPDMUN}
