name: MarketGrader US Large Cap 200, Style Neutral
description: The 100 best-graded large growth companies and the 100 best value ones. Each style weighs half, by float cap.
extends: mg-large-100-style-neutral
parameters: {per_style: 100}
