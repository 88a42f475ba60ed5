"""The number formats that files refer to by number alone (ECMA-376 part 1, 18.8.30)."""

import re

_SHORT_DATE = "mm-dd-yy"
BUILT_IN = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    5: '"$"#,##0_);("$"#,##0)',
    6: '"$"#,##0_);[Red]("$"#,##0)',
    7: '"$"#,##0.00_);("$"#,##0.00)',
    8: '"$"#,##0.00_);[Red]("$"#,##0.00)',
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    14: _SHORT_DATE,
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yy h:mm",
    37: "#,##0_);(#,##0)",
    38: "#,##0_);[Red](#,##0)",
    39: "#,##0.00_);(#,##0.00)",
    40: "#,##0.00_);[Red](#,##0.00)",
    41: '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)',
    42: '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)',
    43: '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)',
    44: '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mmss.0",
    48: "##0.0E+0",
    49: "@",
    # Dates of East Asian editions, whose look depends on the language.
    **dict.fromkeys((*range(27, 32), 36, *range(50, 59)), _SHORT_DATE),
}


def format_code(number: int, custom: dict[int, str]) -> str | None:
    """The format that a file means by `number`; None for General."""
    code = custom.get(number) or BUILT_IN.get(number)
    return None if code is None or code.lower() == "general" else code


def shows_date(code: str) -> bool:
    """Whether the format shows a day, a month or a year."""
    return bool(re.search("[dy]|mmm", re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].', "", code), re.IGNORECASE))
