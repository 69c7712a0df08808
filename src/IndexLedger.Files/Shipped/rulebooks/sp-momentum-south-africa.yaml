name: S&P Momentum South Africa
extends: sp-momentum
universe: sp-south-africa-composite
calendar: XJSE
other_currencies: [ZAR]
base_date: 2003-09-19
launch_date: 2014-11-18
tickers:
  USD: {price_return: SPSAMUP, total_return: SPSAMUT, net_return: SPSAMUN}
  ZAR: {price_return: SPSAMZP, total_return: SPSAMZT, net_return: SPSAMZN}
