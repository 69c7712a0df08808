# The S&P Momentum indices that also screen on value traded.
extends: sp-momentum
parameters:
  investability:
    - value_traded: {months: 3}
    - require: {value: advt, at_least: 3_000_000, currency: USD}
