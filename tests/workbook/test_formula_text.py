"""Expected texts are what Excel shows when the formula is copied one row down and two columns right."""

import pytest

from xlcarbon.workbook.formula_text import shift


@pytest.mark.parametrize(
    ("text", "moved"),
    [
        ("A1+$A1+A$1+$A$1", "C2+$A2+C$1+$A$1"),
        ("SUM(A:B,$A:B,1:2,$1:2)", "SUM(C:D,$A:D,2:3,$1:3)"),
        ("LOG10(Z9)+ATAN2(A1,1E5)+1.5E10", "LOG10(AB10)+ATAN2(C2,1E5)+1.5E10"),
        ('"A1"&"say ""B2"""&A1', '"A1"&"say ""B2"""&C2'),
        ("'A1 it''s B2'!A1+Jan:Mar!A1+[1]S!A1", "'A1 it''s B2'!C2+Jan:Mar!C2+[1]S!C2"),
        ("T[[#This Row],[CO2]]+T[CH4]+TB1[x]+T[a'[B2]+A1", "T[[#This Row],[CO2]]+T[CH4]+TB1[x]+T[a'[B2]+C2"),
        ("gwp_CH4+CH4.factor+_A1+ЖA1+XYZ1+A0", "gwp_CH4+CH4.factor+_A1+ЖA1+XYZ1+A0"),
        ("A1:INDEX(B:B,2)+#REF!+A1#", "C2:INDEX(D:D,2)+#REF!+C2#"),
        ("XFD1048576", "B1"),
    ],
)
def test_shift(text, moved):
    assert shift(text, 1, 2) == moved
