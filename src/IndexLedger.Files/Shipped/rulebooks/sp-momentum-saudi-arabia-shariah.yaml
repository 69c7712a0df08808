name: S&P Momentum Saudi Arabia Shariah
extends: sp-momentum-saudi-arabia
universe: sp-saudi-arabia-shariah
launch_date: 2019-01-07
tickers:
  SAR: {total_return: SPMOSSST}
