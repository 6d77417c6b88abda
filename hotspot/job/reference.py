"""The tables of keys in docs/job.md. To write them anew: python -m hotspot.job.reference docs/job.md"""

import json
import sys
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from hotspot.job.schema import Job
from hotspot.job.validate import is_table, keys_of, options, tables_of

MARK = "<!-- The rest is written by: python -m hotspot.job.reference docs/job.md -->\n"
_NAMES = {float: "number", int: "integer", str: "text", bool: "true or false"}
_BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}


def _kind(annotation: Any) -> str:
    kinds = []
    for option in options(annotation):
        origin, inner = get_origin(option), get_args(option)
        if origin is Literal:
            kinds.append(", ".join(f"`{json.dumps(choice)}`" for choice in inner))
        elif origin is dict:
            kinds.append(f"{{ {_kind(inner[0])} = {_kind(inner[1])} }}")
        elif origin is list or (origin is tuple and inner[-1] is ...):
            kinds.append(f"list of {_kind(inner[0])}")
        elif origin is tuple:
            kinds.append(f"{len(inner)} × ({_kind(inner[0])})" if len(set(inner)) == 1 else "list")
        else:
            kinds.append("table" if is_table(option) else _NAMES.get(option, "value"))
    return " or ".join(dict.fromkeys(kinds))


def _row(name: str, field: FieldInfo) -> str:
    bounds = [
        f"{sign} {getattr(limit, key):g}"
        for limit in field.metadata
        for key, sign in _BOUNDS.items()
        if getattr(limit, key, None) is not None
    ]
    value = field.get_default(call_default_factory=True)
    plain = isinstance(value, str | int | float)
    text = f"{value:g}" if isinstance(value, float) else json.dumps(value) if plain else ""
    default = "required" if field.is_required() else text and f"`{text}`"
    cells = (
        f"`{name}`",
        " ".join([_kind(field.annotation), ", ".join(bounds)]).strip(),
        default,
        field.description,
    )
    return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"


def reference(schema: type[BaseModel] = Job) -> str:
    """Markdown. A table that has all the keys of an earlier one lists only its own."""
    lines: list[str] = []
    shown: dict[type[BaseModel], str] = {}
    for header, table in tables_of(schema):
        lines += ["", f"## `{header}`", ""]
        if top := keys_of(schema).get(header.strip("[]")):
            lines += [str(top.description), ""]
        keys = keys_of(table)
        if base := next((each for each in shown if issubclass(table, each)), None):
            keys = {name: field for name, field in keys.items() if name not in keys_of(base)}
            lines += [f"The keys of `{shown[base]}`, and these:" if keys else f"As `{shown[base]}`.", ""]
        if keys:
            lines += ["| Key | Value | Default | Meaning |", "|---|---|---|---|"]
            lines += [_row(name, field) for name, field in keys.items()]
        shown.setdefault(table, header)
    return "\n".join(lines).replace("\n\n\n", "\n\n").rstrip() + "\n"


def updated(page: str) -> str:
    return page.partition(MARK)[0] + MARK + reference()


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(updated(path.read_text("utf-8")), "utf-8", newline="\n")
