"""Hints on the words by which a methodology's usual workbook heads its columns, cells and sheets."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Layout:
    """Each hint is a regular expression, searched for in a label in lower case with single spaces."""

    # By quantity. The quantities that each part has, such as `food_doc`, share one hint under `doc`.
    # Of several that match a label, the first counts.
    labels: Mapping[str, str] = field(hash=False)
    # By part: what its sheet, row or column is called. An empty hint takes a sheet that names no part.
    parts: Mapping[str, str] = field(default_factory=dict, hash=False, kw_only=True)
    # The quantity in which the workbook ends, if that is not the model's result but a multiple of it.
    ends_in: str | None = field(default=None, kw_only=True)


def layout_faults(layout: Layout, names: Mapping[str, object], result: str) -> Iterator[str]:
    for name, hint in (*layout.labels.items(), *layout.parts.items()):
        try:
            re.compile(hint)
        except (re.error, TypeError) as error:
            yield f"the layout's hint for {name} is no regular expression ({error})"
    for name in (*layout.labels, *filter(None, [layout.ends_in])):
        if name not in names and not any(f"{part}_{name}" in names for part in layout.parts):
            yield f"the layout names {name}, which is not in the glossary"
    if (last := layout.ends_in or result) not in layout.labels:
        yield f"the layout needs a hint for {last}, in which the workbook ends"
