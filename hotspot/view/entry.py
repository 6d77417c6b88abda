"""A hot spot as an entry of the job."""

import json

from hotspot.kinds import Kind
from hotspot.view.subject import Subject


def detail_entry(subject: Subject, spot: int) -> str:
    """Selects this hot spot alone. The lines in comments find the place again after remeshing."""
    name = json.dumps(subject.name(spot) or subject.id(spot), ensure_ascii=False).replace("\x7f", "\\u007f")
    near = ", ".join(f"{each + 0.0:.10g}" for each in subject.spots.position[spot].astype(float).round(7))
    thickness = subject.spots.thickness[spot]
    radius = (thickness if thickness > 0 else 10) / subject.millimetres
    return (
        f'[[detail]]\nname = {name}\nids = ["{subject.id(spot)}"]\n'
        "# Or, in place of ids, to find it again after remeshing:\n"
        f'# near = [{near}]\n# radius = {radius:.3g}\n# kinds = ["{Kind(subject.spots.kind[spot]).label}"]'
    )
