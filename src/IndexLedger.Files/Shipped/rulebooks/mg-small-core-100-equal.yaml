name: MarketGrader US Small Cap Core 100, equal weight
description: The constituents of mg-small-core-100, at equal weight.
extends: mg-small-core-100
weigh: [equal]
