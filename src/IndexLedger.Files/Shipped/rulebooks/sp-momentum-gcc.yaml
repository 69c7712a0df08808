name: S&P Momentum GCC Composite
extends: sp-momentum-gulf
universe: sp-gcc-composite
launch_date: 2019-01-07
tickers:
  USD: {total_return: SPMOGCUT}
