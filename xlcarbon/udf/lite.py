"""The functions of the built-in models. xlwings Lite finds this module through its entry point."""

from xlcarbon.udf.xlwings_host import register

register(globals())
