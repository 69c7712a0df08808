restate_within_days: 2
