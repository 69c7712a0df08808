name: S&P/ASX 200 Momentum
extends: sp-momentum-sector-capped
universe: sp-asx-200
calendar: XASX
other_currencies: [AUD]
base_date: 2000-06-16
launch_date: 2017-07-31
tickers:
  USD: {price_return: SPASXMUP, total_return: SPASXMUT, net_return: SPASXMUN}
  AUD: {price_return: SPASXMAP, total_return: SPASXMAT, net_return: SPASXMAN}
