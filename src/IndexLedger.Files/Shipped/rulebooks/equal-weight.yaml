name: Equal weight
description: Every member of a universe at the same weight, reset each quarter.
schedule: {months: [3, 6, 9, 12], implementation: third friday, reference: same day}
weigh: [equal]
between_reviews: {follow_deletions: true}
corporate_actions: sp
