"""Runs `drivesel price match`, `link`, `unlink` and `links`, which say what part each stock item is."""

import argparse
from typing import TYPE_CHECKING

from drivesel.cli.common import add_action, print_table
from drivesel.cli.quoting.options import Actions, Outcome, add_author, author
from drivesel.core.text import Text, tr

if TYPE_CHECKING:
    from drivesel.quoting.pricing.stock_links import LinkJson, LinkProposal

_MOST_PARTS_SHOWN = 3


def add_actions(actions: Actions) -> None:
    match = add_action(actions, "match", "propose links from your stock to the parts of a drive")
    match.add_argument("--accept", action="store_true", help="keep the certain links, and list the rest")
    link = add_action(actions, "link", "say which part one stock item is")
    link.add_argument("stock", help="its stock code or name")
    part = link.add_mutually_exclusive_group(required=True)
    part.add_argument("part", nargs="?", help="a designation, as a selection's parts list gives it")
    part.add_argument("--no-part", action="store_true", help="it is no part of a drive: stop asking")
    unlink = add_action(actions, "unlink", "remove a stock item's link")
    unlink.add_argument("stock", help="its stock code or name")
    add_action(actions, "links", "list the stored links")
    add_author(match)
    add_author(link)


def match(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.stock_links import accept_certain_links, propose_links

    accepted = accept_certain_links(author=author(args), db=args.db) if args.accept else []
    proposals = propose_links(args.db)
    if proposals and not args.json:
        # The items that need a person come last, where the terminal still shows them.
        ordered = sorted(proposals, key=lambda proposal: not proposal.certain)
        rows = [(proposal.stock_code, proposal.item, *_part_and_certainty(proposal)) for proposal in ordered]
        print_table((tr("Stock code"), tr("Item"), tr("Part"), Text.of("")), rows, args.lang)
    result = {"accepted": accepted, "proposals": [proposal.to_json(args.lang) for proposal in proposals]}
    return Outcome(result, _summary(len(accepted), proposals))


def _part_and_certainty(proposal: "LinkProposal") -> tuple[str, Text]:
    """Return a proposal's last two cells: the parts that it may be, and how sure that is."""
    if not proposal.parts:
        return "–", tr("no part found")
    first = proposal.parts[0]
    if proposal.certain:
        return first.part, tr("certain")
    doubts = Text.join(first.doubts, "; ", "；") if first.doubts else tr("several parts agree")
    return "; ".join(possible.part for possible in proposal.parts[:_MOST_PARTS_SHOWN]), doubts


def _summary(accepted: int, proposals: "list[LinkProposal]") -> Text:
    certain = sum(proposal.certain for proposal in proposals)
    sentences = []
    if accepted:
        sentences.append(tr("Links kept: {n}.").format(n=accepted))
    if certain:
        sentences.append(tr("Certain links: {n}. Keep them with --accept.").format(n=certain))
    if len(proposals) > certain:
        message = tr("Items to settle one by one: {n}. Use `drivesel price link STOCK PART`, or --no-part.")
        sentences.append(message.format(n=len(proposals) - certain))
    if not proposals:
        sentences.append(tr("No stock item is waiting for a link."))
    return Text.join(sentences, en=" ", zh="")


def link(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.stock_links import link_stock

    new_link = link_stock(args.stock, args.part, author=author(args), db=args.db)
    if not args.json:
        _print_links([new_link], args.lang)
    return Outcome(new_link)


def unlink(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.stock_links import unlink_stock

    removed = unlink_stock(args.stock, args.db)
    return Outcome(removed, tr("Removed the link of {name}.").format(name=removed[0]["item"]))


def links(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.stock_links import list_links

    stored = list_links(args.db)
    if not stored:
        return Outcome(stored, tr("No stock item is linked yet."))
    if not args.json:
        _print_links(stored, args.lang)
    return Outcome(stored)


def _print_links(stored: "list[LinkJson]", lang: str) -> None:
    rows = [(link["stock_code"], link["item"], link["part"] or tr("no part of a drive")) for link in stored]
    print_table((tr("Stock code"), tr("Item"), tr("Part")), rows, lang)


ACTIONS = {"match": match, "link": link, "unlink": unlink, "links": links}
