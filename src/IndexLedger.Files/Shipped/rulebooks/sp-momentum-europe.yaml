name: S&P Momentum Europe LargeMidCap
extends: sp-momentum
universe: sp-europe-largemidcap
other_currencies: [EUR]
base_date: 1994-12-30
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPEUMUP, total_return: SPEUMUT, net_return: SPEUMUN}
  EUR: {price_return: SPEUMEP, total_return: SPEUMET, net_return: SPEUMEN}
