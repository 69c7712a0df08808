name: S&P Europe 350 Momentum
extends: sp-momentum
universe: sp-europe-350
other_currencies: [EUR]
base_date: 2001-03-16
launch_date: 2014-11-18
tickers:
  USD: {price_return: SP350MUP, total_return: SP350MUT, net_return: SP350MUN}
  EUR: {price_return: SP350MEP, total_return: SP350MET, net_return: SP350MEN}
