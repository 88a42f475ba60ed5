"""A workbook as a Python module that people can read.

`templates` and `blocks` find the copied formulas, `headings` and `labels` read the tables around them,
`references` and `translation` turn formulas into expressions, and `naming` and `module` write the text.
"""
