"""Binary workbooks of Excel 5 to 2003 (BIFF5 and BIFF8): .xls."""
