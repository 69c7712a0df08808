name: MSCI USA Selection Momentum Top 50 Select
description: The 50 members of the parent with the strongest six- and twelve-month momentum, capped by sector and issuer.
universe: msci-usa-selection
schedule: {months: [2, 5, 8, 11], implementation: month end, reference: 9 trading days before, announced_days_before: 9}
score:
  - momentum: {months: 6, ends_months_before: 1, less_rate: usd-tbill-3m, as: momentum_6m}
  - momentum: {months: 12, ends_months_before: 1, less_rate: usd-tbill-3m, as: momentum_12m}
  - z_score: {of: momentum_6m, as: z_6m}
  - z_score: {of: momentum_12m, as: z_12m}
  - require: {value: momentum_6m}
  - mean: {of: {z_6m: 1, z_12m: 1}, as: combined}
  - z_score: {of: combined}
  - score: {of: z, from_z: true, limit: 3}
  - rank: {by: z}
select:
  - limit_per_group: {per: sector, groups: [Energy, Utilities], count: 2}
  - buffer: {target: 50, inner: 25, outer: 75}
weigh:
  - proportional: {to: [float_cap, score]}
constrain:
  - nested_cap:
      outer: {per: sector, max: 50%}
      inner: {per: issuer, max: 5%}
between_reviews: {follow_deletions: true}
corporate_actions: msci
recalculation: msci
