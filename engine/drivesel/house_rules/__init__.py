"""Changes the house rules that are kept in the database: propose, see what follows, then save.

`edits` makes an edit, such as `switch_off(rule_id)`. A `proposal.RuleProposal` applies it to a copy of the
rules, and gives its problems, warnings and `effects` on saved selections. Only its `save` stores anything.
"""
