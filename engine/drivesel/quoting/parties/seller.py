"""Keeps the seller's profile: letterhead, logo, bank details and default terms."""

import io
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import cast

from sqlmodel import Session, col, select
from typing_extensions import TypedDict

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.quoting.fields import to_mapping, with_readers
from drivesel.quoting.money import read_currency
from drivesel.quoting.parties.model import SELLER, Seller
from drivesel.quoting.records import Where, check_version, dump, load
from drivesel.quoting.tables import SellerRow, now, utc_text
from drivesel.storage import open_database

MAX_LOGO_BYTES = 10 * 2**20
MAX_LOGO_PIXELS = 40_000_000
# About 400 dots an inch at the size that the letterhead prints it.
_LOGO_SIZE = (1000, 320)


class SellerJson(TypedDict):
    """The seller's profile. It also has every other key that was given."""

    valid_days: int
    number_prefix: str
    has_logo: bool
    version: int
    author: str | None
    changed_at: str | None


@dataclass(frozen=True)
class Profile:
    """Holds the seller as stored. `version` is 0 until a profile is saved, and `logo` is a PNG."""

    seller: Seller = field(default_factory=Seller)
    logo: bytes | None = None
    version: int = 0
    author: str | None = None
    changed_at: str | None = None

    def to_json(self) -> SellerJson:
        always: SellerJson = {
            "valid_days": self.seller.valid_days,
            "number_prefix": self.seller.number_prefix,
            "has_logo": self.logo is not None,
            "version": self.version,
            "author": self.author,
            "changed_at": self.changed_at,
        }
        return cast(SellerJson, to_mapping(self.seller) | always)


def get_profile(db: Where = None) -> Profile:
    with open_database(db).read() as session:
        return read_profile(session)


def update_profile(
    changes: Mapping[str, object],
    *,
    author: str,
    logo: bytes | None = None,
    version: int | None = None,
    db: Where = None,
) -> Profile:
    """Save a new version of the profile.

    Keys that are left out stay as they are, and an empty value clears one. An empty `logo` removes the logo.
    """
    picture = _as_png(logo) if logo else None
    with open_database(db).write() as session:
        before = read_profile(session)
        check_version("seller", before.version, version)
        declared = with_readers(SELLER, currency=partial(read_currency, kept=before.seller.currency))
        seller = Seller(**declared.read(to_mapping(before.seller) | dict(changes)))
        row = SellerRow(
            version=before.version + 1,
            details=dump(seller),
            logo=before.logo if logo is None else picture,
            author=author,
            changed_at=now(),
        )
        session.add(row)
        return _profile(row)


def read_profile(session: Session, version: int | None = None) -> Profile:
    """Return the profile in force, or an earlier version of it."""
    query = select(SellerRow).order_by(col(SellerRow.version).desc()).limit(1)
    row = session.exec(query).first() if version is None else session.get(SellerRow, version)
    return _profile(row) if row else Profile()


def _profile(row: SellerRow) -> Profile:
    return Profile(load(Seller, row.details), row.logo, row.version, row.author, utc_text(row.changed_at))


def _as_png(content: bytes) -> bytes:
    """Redraw the logo small, so that a camera-sized logo does not swell every PDF."""
    from PIL import Image, ImageOps

    refusal = tr(
        "must be a PNG, JPEG, GIF, BMP or WebP picture of at most {size} MB and {pixels} megapixels."
    ).format(size=MAX_LOGO_BYTES // 2**20, pixels=MAX_LOGO_PIXELS // 10**6)
    stream = io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "GIF", "BMP", "WEBP"))
        if len(content) > MAX_LOGO_BYTES or opened.width * opened.height > MAX_LOGO_PIXELS:
            raise ValueError("too large")
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
        picture.thumbnail(_LOGO_SIZE)
        picture.save(stream, "PNG", icc_profile=None)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(refusal, "logo") from None
    return stream.getvalue()
