name: Supplied basket
description: Holds each basket that is supplied under its universe's name, from that basket's close.
weigh: [supplied]
corporate_actions: sp
hold: {basket_turnover: 50%}
