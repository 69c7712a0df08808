name: MarketGrader US Small Cap Core 100
description: The 100 small companies with the best earnings yield scores, among those with a sound grade, by float cap.
extends: mg-mid-core-100
parameters:
  band: {largest: 4000, above: 90%, through: 98%, buffer: {above: 87.5%, through: 90%, bottom: 10%}}
