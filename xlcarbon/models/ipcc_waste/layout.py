"""The words by which the IPCC's waste model, and workbooks modelled on it, head their figures."""

from xlcarbon.equations import Layout

_METHANE = r"(ch4|methane)"
_OWN_YEAR = r"(depos\w+|disposal|first|same) year|year of (depos|dispos)"

LAYOUT = Layout(
    labels={
        "exp2": r"^exp ?2\b|^exp.*13 ?- ?m",
        "exp1": r"^exp ?1\b|^exp ?\( ?-k ?\)$",
        "start_month": r"^m$|\bmonth m\b|start\w* month|month of (reaction )?start|process start",
        "delay": r"\bdelay|time lag",
        "methane_per_carbon": rf"conver\w+.*\b(c|carbon) to {_METHANE}|^conv$|^16/12$",
        "methane_gwp": r"\bgwp|global warming",
        "remaining": rf"not (reacted|decomposed)|unreacted|ddocm[ _]?rem|remaining.*({_OWN_YEAR})",
        "early": rf"(decomposed|reacted|decayed).*({_OWN_YEAR})|ddocm[ _]?dec\b",
        "accumulated": r"accumul|\bstock\b|ddocm[ _]?a\b",
        "decomposed": r"(ddocm?|carbon).*(decomposed|decayed)|decomposed (ddoc|carbon)|ddocm[ _]?decomp",
        "deposited": r"(ddocm?|decomposable).*(deposited|disposed|added)|ddocm[ _]?d\b",
        "docf": r"\bdoc[ _]?f(\b|_|\d)|fraction of (the )?(doc|degradable)",
        "all_docf": r"\bdoc[ _]?f(\b|_|\d)|fraction of (the )?(doc|degradable)",
        "doc": r"^doc\b|\(doc\)|degradable organic",
        "decay_rate": r"^k\b|\(k\)|rate constant|decay (rate|constant)|generation rate",
        "mcf": r"\bmcf\b|correction factor",
        "all_mcf": r"\bmcf\b|correction factor",
        "methane_fraction": rf"^f$|\(f\)|(fraction|share) (of|to) {_METHANE}(?! (recov|oxid))"
        rf"|{_METHANE}[ _](fraction|share)",
        "emissions": r"co2[ -]?e",
        "emitted": rf"{_METHANE}.*(emi[st]|released)|emissions?\b",
        "oxidation": r"^ox\b|\(ox\)|oxidi[sz]|oxidation",
        "recovered": r"^(?!fraction).*(recover|captured|collected|flared)|^r$",
        "generated": rf"{_METHANE}.*(generat|produc|formed)|(generated|total) {_METHANE}|^total$",
        "waste": r"^w$|(amount|mass|waste|quantity).*(deposited|disposed|landfilled)",
    },
    parts={
        "food": r"food|kitchen|aliment|пищев",
        "garden": r"garden|yard|\bpark|jard[ií]n|садов",
        "paper": r"paper|card ?board|papel|papier|бумаг",
        "wood": r"wood|madera|\bbois|древес",
        "textile": r"textil|текстил",
        "nappy": r"napp(y|ies)|diaper|pañal|couches|подгузн",
        "sludge": r"sludge|\blodos?\b|\bboues?\b|осад[ок]",
        "bulk": r"bulk|^(deposited )?msw$|from:? msw|municipal",
        "industrial": r"industr|промышл",
        "other": "",
    },
    ends_in="emitted",
)
