name: S&P 500 Momentum CAD Hedged
underlying: sp-500-momentum
derived:
  type: hedged
  sized_on: {initially: month_end, 2015-03-01: day_before}
currency: CAD
base_date: 2002-11-29
launch_date: 2020-07-27
tickers:
  CAD: {price_return: SPXMHCP, total_return: SPXMHCT, net_return: SPXMHCN}
recalculation: sp
