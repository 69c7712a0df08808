name: S&P China A-Share Short Term Momentum
extends: sp-momentum-sector-capped
universe: [sp-china-a-bmi-domestic, sp-china-a-venture-enterprises]
calendar: XSHG
currency: CNY
base_date: 2006-06-16
base_value: 1000
launch_date: 2018-07-11
tickers:
  CNY: {price_return: SPCASMCP, total_return: SPCASMCT, net_return: SPCASMUN}
parameters:
  months: 6
  fallback_months: 3
  history:
    - months_listed: {up_to: 4}
    - require: {value: months_listed, at_least: 4}
  investability:
    - value_traded: {months: 3}
    - require: {value: advt, at_least: 20_000_000, current_at_least: 18_000_000, currency: CNY}
    - require: {value: float_cap, at_least: 1_000_000_000, current_at_least: 900_000_000, currency: CNY}
    - require: {value: attribute.special_treatment, none_of: [ST, "*ST", "true", "yes"], if_missing: keep, optional: true}
universe_screens: []
select:
  - buffer: {target: 100, inner: 80%, outer: 120%}
