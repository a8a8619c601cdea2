"""Applies the rules in rules/, and a company's own, to a duty.

1. `rulebook` loads the rules, and `audit` refuses any that name what does not exist.
2. `facts` turns the duty into facts, which are the named values that rules test.
3. `engine` finds the rules that fire.
4. `conclusions` works out what they mean: the series that are excluded or preferred, each one's service
   factor, and the advice.

A *house* rule is the company's own. A *selector* is the conditions by which an action such as `exclude`
picks series. A *late* rule tests the *outcome*, which is the facts about what the search found, so it can
only advise. docs/reference/rules.md describes the language.
"""
