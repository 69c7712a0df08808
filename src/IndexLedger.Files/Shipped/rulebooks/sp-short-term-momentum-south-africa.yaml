name: S&P Short Term Momentum South Africa
extends: sp-momentum
universe: sp-south-africa-composite
calendar: XJSE
currency: ZAR
base_date: 2003-09-19
launch_date: 2016-03-24
tickers:
  ZAR: {price_return: SPSASMZP, total_return: SPSASMZT, net_return: SPSASMZN}
parameters: {months: 6, fallback_months: 3, history: []}
