name: S&P Momentum Developed Ex. Japan LargeMidCap
extends: sp-momentum
universe: sp-developed-ex-japan-largemidcap
other_currencies: [JPY]
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPDJMUP, total_return: SPDJMUT, net_return: SPDJMUN}
  JPY: {price_return: SPDJMJP, total_return: SPDJMJT, net_return: SPDJMJN}
