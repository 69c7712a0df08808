# What the Australian and China A-share indices share.
extends: sp-momentum
schedule: {months: [6, 12]}
select:
  - buffer: {target: 20%, inner: 80%, outer: 120%}
constrain:
  - optimise:
      floor: 0.05%
      caps:
        - {max: 5%, times_universe_weight: 20}
        - {per: sector, max: 40%}
