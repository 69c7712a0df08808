name: Morningstar US Target Momentum
description: Fifty US stocks at equal weight, ranked on profitability, earnings news and price trend.
universe: us-equities
base_date: 2001-12-21
launch_date: 2013-09-16
schedule: {months: [2, 5, 8, 11], implementation: month end, reference: 6 trading days before}
screens:
  - require: {value: exchange, one_of: [XNYS, XASE, XNAS], between_reviews: true}
  - require: {value: country, one_of: [US], between_reviews: true}
  - require: {value: type, one_of: [common, reit, tracking, holding, bdc], between_reviews: true}
  - require: {value: total_cap, above: 500_000_000, currency: USD}
score:
  - momentum: {months: 3, as: change_3m}
  - momentum: {months: 9, as: change_9m}
  - price_to_high: {months: 12}
  - mean_percentile:
      of:
        field.trailing_roe: 20%
        field.eps_revision_3m: 30%
        field.earnings_surprise: 10%
        change_3m: 10%
        change_9m: 10%
        price_to_high: 20%
  - score: {of: mean_percentile}
  - rank: {by: score}
select:
  - retain_and_fill: {target: 50, retain_within: 40%, add_within: 30%, per: sector, group_limit: 8}
weigh: [equal]
corporate_actions: morningstar
recalculation: morningstar
