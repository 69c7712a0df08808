restate_within_days: 5
