"""hotspot explain"""

from pathlib import Path
from typing import Annotated

import typer

from hotspot.cli.console import refuse_job, say_sections


def explain(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a run, or its results.h5.")],
    id: Annotated[str, typer.Argument(metavar="ID", help="The hot spot's id, from hotspots.csv.")],
) -> None:
    """Print the hand calculation of one hot spot."""
    import hotspot

    refuse_job(folder)
    say_sections(hotspot.explain(hotspot.open_results(folder), id))
