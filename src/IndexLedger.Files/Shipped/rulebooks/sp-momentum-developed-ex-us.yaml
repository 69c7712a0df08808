name: S&P Momentum Developed Ex. U.S. LargeMidCap
extends: sp-momentum
universe: sp-developed-ex-us-largemidcap
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPDUSUP, total_return: SPDUSUT, net_return: SPDUSUN}
