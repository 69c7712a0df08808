name: S&P Momentum Pan Asia LargeMidCap
extends: sp-momentum
universe: sp-pan-asia-largemidcap
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPPAMUP, total_return: SPPAMUT, net_return: SPPAMUN}
