name: S&P Momentum Emerging LargeMidCap
extends: sp-momentum
universe: sp-emerging-largemidcap
base_date: 1997-12-31
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPEMMUP, total_return: SPEMMUT, net_return: SPEMMUN}
