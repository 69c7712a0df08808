name: Motley Fool Momentum
description: Up to 100 recommended or highly rated US companies by a three-part momentum score, with the built-in factor model.
extends: fool
parameters: {factor_momentum: factor_momentum}
score:
  - factor_momentum: {trading_days: 252, min_days: 21}
  - inherited
