name: MarketGrader US Mid Cap Core 100, equal weight
description: The constituents of mg-mid-core-100, at equal weight.
extends: mg-mid-core-100
weigh: [equal]
