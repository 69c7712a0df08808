name: S&P Momentum Developed Ex. U.S. & South Korea LargeMidCap
extends: sp-momentum-liquid
universe: sp-developed-ex-us-korea-largemidcap
base_date: 1994-12-30
launch_date: 2016-02-16
tickers:
  USD: {price_return: SPDUKMUP, total_return: SPDUKMUT, net_return: SPDUKMUN}
