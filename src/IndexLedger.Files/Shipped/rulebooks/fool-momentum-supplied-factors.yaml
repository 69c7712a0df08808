name: Motley Fool Momentum, with supplied factors
description: As fool-momentum, reading factor momentum from a field, for holders of a licensed factor model.
extends: fool
parameters: {factor_momentum: field.factor_momentum}
