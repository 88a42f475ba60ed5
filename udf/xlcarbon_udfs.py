"""The functions that xlcarbon.bas calls. Keep this file in the workbook's folder."""

from xlcarbon.udf.xlwings_host import register

register(globals(), ["heap", "bark", "boiler"])
