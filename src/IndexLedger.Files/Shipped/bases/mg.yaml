# What the MarketGrader indices share: one size band, then coverage and investability.
universe: us-equities
base_date: 2007-12-31
schedule: {months: [3, 9], implementation: third friday, reference: first tuesday}
index_shares: reweighed_at_implementation
screens:
  - value_traded: {months: 3}
  - one_class_per_issuer: {by: advt}
  - size_band: $band
  - require: {value: company_cap, at_least: 100_000_000, currency: USD}
  - require: {value: float, at_least: 10%}
  - require: {value: advt, at_least: 2_000_000, currency: USD}
  - days_traded: {calendar_days: 12, counts: trades, as: recent_closes}
  - require: {value: recent_closes, at_least: 3}
  - longest_gap: {field: mg_grade, months: 6, as: grade_gap_days}
  - require: {value: grade_gap_days, at_most: 45}

  # Each rule from here on applies where its data is supplied.
  - require: {value: type, one_of: [common, reit, tracking, holding, lp, bdc], optional: true}
  - require: {value: exchange, one_of: [XNYS, XASE, XNAS, ARCX, BATS, IEXG], optional: true}
  - require:
      value: country
      one_of: [US, AT, AU, BE, CA, CH, DE, DK, ES, FI, FR, GB, HK, IE, IL, IT, JP, LU, NL, "NO", NZ, PT, SE, SG]
      optional: true
  # Research coverage is reviewed after each week's last close.
  - as_of_week_end:
      steps:
        - months_since: {date: field.mg_annual_sales_date, optional: true, as: annual_sales_age}
        - exclude:
            because: no trailing revenue, and a small cap
            when: [{value: field.mg_revenue_ttm, at_most: 0}, {value: company_cap, below: 500_000_000, currency: USD}]
            optional: true
        - exclude:
            because: no annual revenue, and a small cap
            when: [{value: field.mg_revenue_annual, at_most: 0}, {value: company_cap, below: 500_000_000, currency: USD}]
            optional: true
        - exclude:
            because: no trailing revenue, and annual sales over two years old
            when: [{value: field.mg_revenue_ttm, at_most: 0}, {value: annual_sales_age, above: 24}]
            optional: true
        - exclude:
            because: no revenue reported
            lacking: [field.mg_revenue_ttm, field.mg_revenue_annual]
            optional: true
        - require: {value: field.mg_indicator_count, at_least: 22, optional: true}
  - months_since: {date: field.mg_filing_date, optional: true, as: filing_age}
  # Six months, as US companies file quarterly. That also meets the coverage limit of twelve.
  - require: {value: filing_age, at_most: 6, optional: true}
weigh:
  - proportional: {to: float_cap}
corporate_actions: marketgrader
