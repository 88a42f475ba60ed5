"""The wood waste boiler house at Severoonezhsk. The equations are in `boiler.equations` and `.pipelines`."""

from xlcarbon.equations import Model
from xlcarbon.equations.function import equations_in
from xlcarbon.equations.model import Route
from xlcarbon.equations.quantity import with_aliases
from xlcarbon.models import decay
from xlcarbon.models.boiler import equations, pipelines
from xlcarbon.models.boiler.aliases import ALIASES
from xlcarbon.models.boiler.glossary import GLOSSARY
from xlcarbon.models.boiler.plan import PLAN
from xlcarbon.models.boiler.published import CHART, PUBLISHED

__all__ = ["MODEL", "equations", "pipelines"]

MODEL = Model(
    "boiler",
    "Wood waste boiler house, Severoonezhsk",
    with_aliases(GLOSSARY, ALIASES),
    equations_in(equations, pipelines, decay),
    baseline="baseline_emissions",
    project="project_emissions",
    document="JI small-scale project design document, crediting period August 2008 to December 2012",
    published=PUBLISHED,
    routes=[
        Route("monitoring", "from metered heat, sawdust, diesel and temperatures (D.1)", "heat_supply"),
        Route(
            "forecast",
            "from heat generated, with no standby diesel (B.1)",
            "heat_generation",
            {"diesel": 0.0},
            CHART,
        ),
    ],
    plan=PLAN,
)
