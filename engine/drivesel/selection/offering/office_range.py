"""Searches the series that the office sells before any others."""

import numpy as np

from drivesel.selection.drives import Candidate
from drivesel.selection.figures import Mask
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.search import Search


def series_in_range(inquiry: Inquiry) -> Mask:
    """Say for each series whether the office sells it."""
    return np.array([facts["series"] in inquiry.office_range for facts in inquiry.index.series_facts])


def with_our_units(inquiry: Inquiry) -> Inquiry:
    """Narrow an inquiry to the office's range, and the stages that no catalogue lists."""
    is_uncatalogued = np.array([not facts["catalogued"] for facts in inquiry.index.series_facts])
    return inquiry.within(series_in_range(inquiry) | is_uncatalogued)


def is_in_range(drive: Candidate) -> bool:
    """Say whether any stage of a drive is of the office's range."""
    office_range = drive.driver.inquiry.office_range
    return any(stage.series in office_range for stage in drive.stages)


def search_of_range(inquiry: Inquiry, insists: bool) -> Search | None:
    """Return the search of the office's range, if one is set and any of it fits.

    Wholly our own drives come first, then our variators with others' reducers, then the reverse.
    """
    if not inquiry.office_range or inquiry.only_series:
        return None
    descriptions = inquiry.index.series_facts
    in_range = series_in_range(inquiry)
    ours = with_our_units(inquiry).searched

    # Wholly our own drives.
    search = Search(inquiry.within(ours), needed=in_range, insists=insists)
    if search.first:
        return search
    if inquiry.duty.is_fixed:
        return None

    # Our variators with anyone's reducers.
    is_gearing = np.array([facts["kind"] == "reducer" for facts in descriptions])
    search = Search(inquiry.within(ours | is_gearing), needed=in_range, insists=insists)
    if search.first:
        return search

    # Anyone's variators with our reducers. A reducer of ours is no reason to gear a variator that does
    # better alone, so `needed` is set only once the best drive proves to have one.
    search = Search(inquiry.within(ours | ~is_gearing), insists=insists)
    if not (search.first and is_in_range(search.first.drive)):
        return None
    search.needed = in_range
    return search
