split: adjust_shares
special_dividend: adjust_price
rights: add_new_shares
spin_off: {initially: adjust_price, 2015-10-01: add_until_first_close}
successor: keep_value
merger: drop
delisting: drop
bankruptcy: drop
share_change: follow
no_close: carry
