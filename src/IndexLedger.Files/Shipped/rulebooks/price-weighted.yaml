name: Price weighted
description: One share of every member of a universe, following its additions and deletions.
weigh: [one_share_each]
between_reviews: {follow_deletions: true, follow_additions: one_share}
corporate_actions: price-weighted
