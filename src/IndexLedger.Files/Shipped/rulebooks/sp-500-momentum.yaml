name: S&P 500 Momentum
extends: sp-momentum
universe: sp500
calendar: XNYS
other_currencies: [CAD]
base_date: 1994-09-16
launch_date: 2014-11-18
tickers:
  USD: {price_return: SP500MUP, total_return: SP500MUT, net_return: SP500MUN}
  CAD: {price_return: SP500MCP, total_return: SP500MCT, net_return: SP500MCN}
