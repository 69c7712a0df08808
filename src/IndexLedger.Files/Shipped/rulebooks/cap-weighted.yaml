name: Cap weighted
description: Every member of a universe by float cap, following its additions, deletions and share changes.
weigh: [float_shares]
between_reviews: {follow_deletions: true, follow_additions: float_shares}
corporate_actions: cap-weighted
