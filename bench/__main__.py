"""Run the benchmarks and print their tables: `python -m bench [NAME ...]`."""

import argparse
import pkgutil
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

from flashgeo_host.errors import FlashgeoError

from ._harness import Bench

HERE = Path(__file__).parent
NAMES = [module.name for module in pkgutil.iter_modules([str(HERE)]) if module.name[0] != "_"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
    parser.add_argument("--full", action="store_true", help="add the runs that take many minutes")
    parser.add_argument(
        "--data",
        type=Path,
        default=HERE.parent.parent / "shared" / "data",
        help="the folder of public datasets",
    )
    parser.add_argument(
        "--peer",
        type=Path,
        default=Path.home() / ".cache" / "flashgeo" / "Delaunator.py",
        help="your copy of Delaunator-Python's source file",
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no benchmark {min(unknown)!r}")
    with ExitStack() as stack:
        bench = Bench(stack, options.data, options.peer, options.full)
        try:
            for name in options.names or NAMES:
                import_module(f"{__package__}.{name}").report(bench)
        except FlashgeoError as error:
            parser.exit(error.exit_status, f"{error}\n")


main()
