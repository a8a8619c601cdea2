"""Times `price match` on stock lists of growing length, in processor seconds."""

import tempfile
import time
from pathlib import Path
from random import Random

from drivesel.quoting.pricing.price_lists import import_prices
from drivesel.quoting.pricing.stock_links import accept_certain_links, propose_links

SIZES = (5_000, 10_000, 20_000)


def description(draw: Random) -> str:
    """Return a made-up stock description, in one of the usual shapes."""
    size = draw.choice(("040", "050", "063", "075", "090", "110"))
    ratio = draw.choice((10, 15, 20, 30, 40, 50, 60, 80))
    teeth = draw.randint(9, 120)
    shapes = [
        f"NMRV{size} i={ratio} {draw.choice((71, 80, 90))}B14",
        f"Motor {draw.choice((0.37, 0.75, 1.5, 3, 5.5))}kW {draw.choice((2, 4, 6))}P B5",
        f"{draw.choice(('08', '10', '12', '16'))}B-{draw.randint(1, 3)} sprocket {teeth}T",
        f"SP{draw.choice('ZABC')} {draw.randint(63, 999)}x{draw.randint(1, 9)} taper pulley",
        f"Bearing {draw.randint(6000, 69999)} 2RS",
    ]
    return draw.choice(shapes)


def main() -> None:
    for size in SIZES:
        draw = Random(size)
        rows = "".join(f"S{number},{description(draw)},10\n" for number in range(size))
        with tempfile.TemporaryDirectory() as folder:
            db = str(Path(folder) / "stock.db")
            content = f"stock_code,item,unit_price\n{rows}".encode()
            import_prices(content, "stock.csv", author="benchmark", currency="EUR", db=db)
            started_at = time.process_time()
            proposals = propose_links(db)
            proposed_at = time.process_time()
            links = accept_certain_links(author="benchmark", db=db)
            accepted_at = time.process_time()
        print(
            f"{len(proposals):>6} lines: proposing {proposed_at - started_at:.2f} s, "
            f"accepting {len(links)} links {accepted_at - proposed_at:.2f} s"
        )


if __name__ == "__main__":
    main()
