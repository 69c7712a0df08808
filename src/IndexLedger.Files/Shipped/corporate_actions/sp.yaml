split: adjust_shares
special_dividend: adjust_price
rights: keep_value
spin_off: {initially: keep_value, 2015-10-01: add_until_first_close}
successor: keep_value
merger: drop
delisting: drop
bankruptcy: drop
share_change: ignore
no_close: carry
