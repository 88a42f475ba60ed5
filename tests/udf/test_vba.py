"""The VBA wrappers, run by LibreOffice Basic in its VBA mode with a stand-in for xlwings' COM server."""

from tests.support import ROOT
from tests.udf.office import office

# The stand-in fails as pywin32 does, with a traceback, when the first argument is text.
STAND_INS = """
Public Function CallUDF(module, name, arguments, book, caller)
    If VarType(arguments(0)) = 8 And name <> "XC_WHY" Then
        Err.Raise 1000, , "Unexpected Python Error: Traceback" & vbLf & arguments(0) & vbLf
    End If
    CallUDF = module & " " & name & " " & UBound(arguments) & " " & IsMissing(arguments(UBound(arguments)))
End Function

Sub Main()
    Open "RESULTS" For Output As #1
    Print #1, XC_HEAP_EQ6(1, 2)
    Print #1, XC_HEAP_EQ6(1)
    Print #1, XC_WHY("XC_HEAP_EQ6", 1, 2)
    Print #1, Shown(XC_HEAP_EQ6("values.FunctionError: #NUM! electricity is out of range"))
    Print #1, Shown(XC_HEAP_EQ6("values.FunctionError: #N/A electricity is the error #N/A"))
    Print #1, Shown(XC_HEAP_EQ6("values.FunctionError: #VALUE! electricity is blank"))
    Print #1, Shown(XC_HEAP_EQ6("ModuleNotFoundError: No module named xlcarbon"))
    Close #1
End Sub

Function Shown(result)
    Shown = IsError(result) & " " & CStr(result)
End Function
"""


def test_the_wrappers_pass_arguments_on_and_return_real_errors():
    source = (ROOT / "udf" / "xlcarbon.bas").read_text(encoding="ascii").partition("\n")[2]
    source = source.replace("XLPy.CallUDF", "CallUDF").replace("ThisWorkbook, Application.Caller", "0, 0")
    with office() as libreoffice:
        results = libreoffice.folder / "results.txt"
        libreoffice.run_basic("Option VBASupport 1\n" + source + STAND_INS.replace("RESULTS", str(results)))
        assert results.read_text().splitlines() == [
            "xlcarbon_udfs XC_HEAP_EQ6 1 False",
            "xlcarbon_udfs XC_HEAP_EQ6 1 True",
            "xlcarbon_udfs XC_WHY 2 False",
            # Excel's numbers for #NUM!, #N/A and #VALUE!.
            "True Error 2036",
            "True Error 2042",
            "True Error 2015",
            "True Error 2015",
        ]
