name: S&P MidCap 400 Momentum
extends: sp-momentum
universe: sp400
calendar: XNYS
base_date: 1991-09-20
launch_date: 2017-11-13
tickers:
  USD: {price_return: SPMMUP, total_return: SPMMUPT}
