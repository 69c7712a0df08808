restate_within_months: 12
min_impact_bp: 50
or_wrong_constituents: true
otherwise: keep
