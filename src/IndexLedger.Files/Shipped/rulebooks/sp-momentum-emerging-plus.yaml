name: S&P Momentum Emerging Plus LargeMidCap
extends: sp-momentum-liquid
universe: sp-emerging-plus-largemidcap
base_date: 1997-12-31
launch_date: 2016-02-16
tickers:
  USD: {price_return: SPEMPMUP, total_return: SPEMPMUT, net_return: SPEMPMUN}
