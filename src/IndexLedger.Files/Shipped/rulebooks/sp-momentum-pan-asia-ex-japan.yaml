name: S&P Momentum Pan Asia Ex. Japan LargeMidCap
extends: sp-momentum
universe: sp-pan-asia-ex-japan-largemidcap
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPPAJMUP, total_return: SPPAJMUT, net_return: SPPAJMUN}
