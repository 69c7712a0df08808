name: S&P SmallCap 600 Momentum
extends: sp-momentum
universe: sp600
calendar: XNYS
base_date: 1995-03-17
launch_date: 2018-01-04
tickers:
  USD: {price_return: SP6MUP, total_return: SP6MUT}
