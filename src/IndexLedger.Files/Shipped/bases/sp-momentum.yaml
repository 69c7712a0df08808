# What the S&P Momentum indices share.
parameters:
  months: 12
  fallback_months: 9
  history:
    - days_traded: {months: 12, ends_months_before: 2}
    - months_listed: {up_to: 10}
    - require: {value: days_traded, at_least: 150}
    - require: {value: months_listed, at_least: 10}
  investability: []
calendar: weekdays
schedule: {months: [3, 9], implementation: third friday, reference: previous month end}
universe_screens:
  - exclude:
      because: a China A-share, by its listing
      when:
        - {value: exchange, one_of: [XSHG, XSHE, XSSC, XSEC, BJSE]}
        - {value: attribute.share_class, none_of: [B], or_missing: true}
  # Hong Kong has counters in renminbi for shares that are not A-shares.
  - exclude:
      because: a China A-share, by its currency
      when:
        - {value: currency, one_of: [CNY, CNH]}
        - {value: exchange, none_of: [XHKG], or_missing: true}
score:
  - momentum: {months: $months, fallback_months: $fallback_months, ends_months_before: 2, over_volatility: true}
  # Standardised over every candidate with a value; eligibility comes after.
  - z_score: {of: momentum}
  - score: {of: z, from_z: true, limit: 3}
  - require: {value: momentum}
  - $history
  - $investability
  # The limited z decides, and z before the limit breaks its ties: together, the order of z.
  - rank: {by: z}
select:
  - buffer: {target: 20%, inner: 80%, outer: 120%}
  - value_traded: {statistic: median, months: 6, as: mdvt, optional: true}
weigh:
  - proportional: {to: [float_cap, score]}
constrain:
  - optimise:
      caps:
        - {max: 9%, times_selected_weight: 3}
        - {times_liquidity_weight: 4, liquidity: mdvt}
between_reviews: {follow_deletions: true}
corporate_actions: sp
recalculation: sp
