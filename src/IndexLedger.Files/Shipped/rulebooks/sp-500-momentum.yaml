name: S&P 500 Momentum
description: The fifth of the S&P 500 with the strongest risk-adjusted momentum, weighted by float cap × score.
extends: sp-momentum
universe: sp500
base_date: 1994-09-16
