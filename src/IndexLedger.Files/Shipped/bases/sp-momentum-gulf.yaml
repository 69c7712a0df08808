# What the four Gulf indices share.
extends: sp-momentum
calendar: saudi-week
base_date: 2008-12-21
schedule: {months: [6, 12], implementation: sunday after third friday}
parameters:
  history:
    - days_traded: {months: 12, ends_months_before: 2, as_share_of_most: true}
    - months_listed: {up_to: 10}
    - require: {value: days_traded, at_least: 60%}
    - require: {value: months_listed, at_least: 10}
  investability:
    - value_traded: {statistic: median, months: 6}
    - require: {value: mdvt, at_least: 1_000_000, current_at_least: 500_000, currency: USD}
  cover: {share: 50%, per: country}
  security_cap: 5%
  group_caps:
    - {per: sector, max: 40%}
    - {per: country, max: 60%}
select:
  - buffer: {target: 20%, at_least: 30, cover: $cover, inner: 80%, outer: 120%}
constrain:
  - optimise:
      floor: 0.05%
      caps:
        - {max: $security_cap, or_universe_weight: true}
        - $group_caps
        - {times_universe_weight: 20}
        - {times_liquidity_weight: 4, liquidity: mdvt}
