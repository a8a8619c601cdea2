"""Makes and keeps quotations, from draft to outcome.

A quote file's `keys` are read into a `request`. `lines` selects and prices it, which gives the values of
`model`, and `store` keeps those. `view` words them for the customer, and `json_form` for the seller.
Callers start at `quotations`, `issuing` and `outcomes`.
"""
