split: adjust_shares
special_dividend: regular_dividend
rights: to_cash
spin_off: to_cash
successor: keep_value
merger: take_the_deal
delisting: hold_if_untraded
bankruptcy: drop_after_first_close
share_change: ignore
no_close: carry
acquirer_exchanges: [XNYS, XASE, XNAS]
