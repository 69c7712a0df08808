name: MarketGrader US Large Cap 100, Style Neutral
description: The 50 best-graded large growth companies and the 50 best value ones. Each style weighs half, by float cap.
inferred: true
extends: mg-large-core
parameters: {per_style: 50}
select:
  - require: {value: field.style, one_of: [growth, value]}
  - top: {count: $per_style, per: field.style}
weigh:
  - proportional: {to: float_cap, equal_groups: field.style}
