"""What a converted model imports. Converted models must keep running, so these four names never change.

`Book` ties functions to cells, `xl` holds Excel's functions, and `ALL` and `span` select several cells.
"""

from xlcarbon.runtime.block import ALL, span
from xlcarbon.runtime.book import Book
from xlcarbon.runtime.excel import xl

__all__ = ["ALL", "Book", "span", "xl"]
