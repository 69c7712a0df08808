# What the two Motley Fool rulebooks share. They differ in where factor momentum comes from.
universe: us-equities
calculate_on_holidays: true
schedule: {months: [3, 6, 9, 12], implementation: month end, reference: second-last monday}
screens:
  - require: {value: country, one_of: [US]}
  - require: {value: type, one_of: [common, reit, tracking, holding]}
  - value_traded: {months: 3}
  - require: {value: advt, at_least: 1_000_000, currency: USD}
  - days_traded: {calendar_days: 1, counts: closes, as: closes_on_the_day}
  - require: {value: closes_on_the_day, at_least: 1}
  - one_class_per_issuer: {by: [member.fool-recommendations, advt]}
  - shortlist: {by: field.fool_intel_score, target: 150, inner: 105, outer: 195, also_keep: member.fool-recommendations, as: sleeve_rank}
score:
  - relative_strength: {from_days_before: 504, through_days_before: 21, half_life_days: 126}
  - price_to_low: {trading_days: 252, min_closes: 127}
  - z_score: {of: relative_strength, winsorise: 5%, as: z_relative_strength}
  - z_score: {of: $factor_momentum, winsorise: 5%, as: z_factor_momentum}
  - z_score: {of: price_to_low, winsorise: 5%, as: z_price_to_low}
  - mean: {of: {z_relative_strength: 1, z_factor_momentum: 1, z_price_to_low: 1}, as: composite}
  - score: {of: composite, from_z: true}
  - require: {value: relative_strength, above: 0}
  - rank: {by: composite}
select:
  - buffer: {target: 100, inner: 70, outer: 130}
weigh:
  - proportional: {to: [company_cap, score]}
constrain:
  - cap: {max: 4.8%, if_infeasible: skip}
  - concentration:
      single: {above: 24%, to: 22%}
      large_above: 4.8%
      together: {above: 48%, to: 44%}
corporate_actions: fool
recalculation: {extends: committee, keep_late_actions_within_days: 1}
