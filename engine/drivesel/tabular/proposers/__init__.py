"""Suggests how a sheet is laid out. A proposer may be wrong, and changes nothing itself.

`sheets.propose` is the way in. It has these modules do the work, in order:

| Module      | Does                                                                        |
| `bands`     | Finds the headers, by `header_rows`, `layered_headers` and `figures_across` |
| `newspaper` | Splits lists that stand side by side                                        |
| `regions`   | Gives each header its rows, which `body_rows` and `columns` then judge      |

In all of them:

- `headers`, as a `Headers`, knows what a header's text means. A *known* text is one that it matches.
- A row's *number* is the one that a spreadsheet shows. Its *index* is its place in `sheet.rows`, which
  holds no blank rows.
- A *label* is a value over some columns, such as `n1 = 1400`, and `groups` explains the groups that labels
  make. `across` gives, for the number of each row of labels, the key of the column whose values they are.
- A *remark* is a row that is neither header nor data: a title, a block's heading, a footnote or a total.
- The *naming* column says what a row is about, such as the model.
- A *mark* is what a person has said of some cells. It overrules a proposal.
"""
