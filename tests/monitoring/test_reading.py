"""Each form of a file must give the clean file's result: LibreOffice's total for the annex workbook."""

import csv
import datetime
import io

import openpyxl
import pandas as pd
import pytest
import xlwt

from tests.support import ROOT
from xlcarbon.equations import DataError
from xlcarbon.monitoring import grids, run
from xlcarbon.monitoring.numbers import NotANumber, parse_number

HEAP_TOTAL, BARK_TOTAL, BOILER_TOTAL = (
    pytest.approx(each, abs=1e-3) for each in (1008644.606, 238311.555, 130275.438)
)
MONTHS = range(7, 12)
DOWN = [
    ["Period", "sorted_fraction", "fraction_ash", "fraction_moisture", "electricity", "diesel"],
    ["2012-07", 71722.1, 17, 8, 83.1, 39.1],
    ["2012-08", 66023.6, 17, 8, 77.4, 35],
    ["2012-09", 63296.2, 17, 8, 75.8, 35],
    ["2012-10", 57348.1, 17, 8, 68.5, 31.4],
    ["2012-11", 62495.1, 17, 8, 75.8, 33.4],
]
HEAD, *BODY = DOWN
RUSSIAN = [
    "Месяц",
    "Извлеченная фракция, т",
    "Зольность, %",
    "Влажность, %",
    "Электроэнергия, МВт·ч",
    "Дизельное топливо, т",
]


def turned(rows):
    width = max(map(len, rows))
    return [
        list(column) for column in zip(*([*row, *[""] * (width - len(row))] for row in rows), strict=True)
    ]


def with_periods(periods):
    return [HEAD, *([period, *row[1:]] for period, row in zip(periods, BODY, strict=True))]


def with_column(at, heading, change):
    return [[*row[:at], heading if row is HEAD else change(row[at]), *row[at + 1 :]] for row in DOWN]


def spelled(rows, spell):
    return [[spell(cell) if isinstance(cell, int | float) else cell for cell in row] for row in rows]


def continental(number):
    return f"{number:,}".replace(",", "\xa0").replace(".", ",")


def text_of(rows, delimiter=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(content, model="heap", **options):
        content = text_of(content) if isinstance(content, list) else content
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return run(model, path, **options)

    return read


FORMS = {
    "clean": DOWN,
    "symbols": [["", "FR_Coal,y", "a_rock,y", "WRock", "ECPJ,Y", "$FC_{PJ,Diesel,y}$"], *BODY],
    "upper case": [[name.upper() for name in HEAD], *BODY],
    "labels with units": [
        ["Month", "Coal shipped (t)", "Ash, %", "Moisture %", "Electricity [MWh]", "diesel_t"],
        *BODY,
    ],
    "row of units": [HEAD, ["", "t", "%", "%", "MWh", "t"], *BODY],
    "two headings": [RUSSIAN, HEAD, *BODY],
    "total": [*DOWN, ["Total", 320885.1, "", "", 380.6, 173.9]],
    "year as total": [*DOWN, ["2012", 320885.1, 17, 8, 380.6, 173.9]],
    "remarks": [[*HEAD, "Comment"], *([*row, "checked 3 times"] for row in BODY)],
    "newest first": [HEAD, *reversed(BODY)],
    "an unfilled last period": [*DOWN, ["2012-12"]],
    "blank rows": [HEAD, [], *BODY[:2], [], *BODY[2:]],
    "padded": [[f" {cell} " for cell in row] for row in DOWN],
    "07/2012": with_periods(f"{month:02}/2012" for month in MONTHS),
    "Jul 2012": with_periods(f"{name} 2012" for name in ("Jul", "Aug", "Sept.", "October", "nov")),
    "ISO dates": with_periods(f"2012-{month:02}-01" for month in MONTHS),
    "day first": with_periods(f"01/{month:02}/2012" for month in MONTHS),
    "month first": with_periods(f"{month}/1/2012" for month in MONTHS),
    "month ends": with_periods(["31.07.2012", "31.08.2012", "30.09.2012", "31.10.2012", "30.11.2012"]),
    "spans": with_periods(
        f"01.{month:02}.2012 - {30 + (month in (7, 8, 10))}.{month:02}.2012" for month in MONTHS
    ),
    "kWh": with_column(4, "electricity (kWh)", lambda value: round(value * 1000)),
    "litres": with_column(5, "Diesel, l", lambda value: value / 0.00085),
    "a unit in one's own words": [
        [*HEAD[:5], "Fuel for the trucks (litres)"],
        *with_column(5, "diesel", lambda t: t / 0.00085),
    ],
    "units in the cells": with_column(4, "electricity", lambda value: f"{value * 1000:.0f} kWh"),
    "per cent signs": with_column(2, "fraction_ash", lambda value: f"{value}%"),
    "fractions": with_column(2, "fraction_ash (fraction)", lambda value: value / 100),
    "commas in thousands": spelled(DOWN, "{:,}".format),
    "quoted decimal commas": spelled(DOWN, continental),
}


@pytest.mark.parametrize(
    "title",
    [[], [["Monitoring data"], ["Prepared on", "04/12/2012"], []], [["Emission reductions"]]],
    ids=["bare", "title", "named title"],
)
@pytest.mark.parametrize("layout", [list, turned])
@pytest.mark.parametrize("form", FORMS)
def test_forms(read, form, layout, title):
    assert read([*title, *layout(FORMS[form])]).calculation.total() == HEAP_TOTAL


ONE_WAY = {
    "a list": [
        ["Period", "Quantity", "Value"],
        *([row[0], name, value] for row in BODY for name, value in zip(HEAD[1:], row[1:], strict=True)),
    ],
    "year and month": [
        ["Year", "Month", *HEAD[1:]],
        *([2012 if m == 7 else "", m, *row[1:]] for m, row in zip(MONTHS, BODY, strict=True)),
    ],
    "periods last": [[*row[1:], row[0]] for row in DOWN],
    "numbered rows": [["No.", *HEAD], *([at, *row] for at, row in enumerate(BODY, 1))],
    "pandas index": [["", *HEAD], *([at, *row] for at, row in enumerate(BODY))],
    "repeated header": [HEAD, *BODY[:2], HEAD, *BODY[2:]],
    "two tables": [*turned(DOWN)[:3], [], turned(DOWN)[0], *turned(DOWN)[3:]],
    "a footer": [*DOWN, [], ["Signed by the chief engineer"]],
    "indented": [[], *(["", "", *row] for row in DOWN)],
    "a group heading": [["Details", "Values", "Quality", "", "Energy"], *DOWN],
}


@pytest.mark.parametrize("form", ONE_WAY)
def test_layouts(read, form):
    assert read(ONE_WAY[form]).calculation.total() == HEAP_TOTAL


@pytest.mark.parametrize("delimiter", [";", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_russian_files(read, encoding, delimiter):
    text = text_of([["", "Данные мониторинга"], *spelled([RUSSIAN, *BODY], continental)], delimiter)
    assert read(text.encode(encoding)).calculation.total() == HEAP_TOTAL


def test_windows_1252(read):
    rows = [
        ["Données de suivi – été 2012"],
        *spelled(with_column(5, "diesel (m³)", lambda t: t / 0.85), continental),
    ]
    assert read(("sep=;\r\n" + text_of(rows, ";")).encode("cp1252")).calculation.total() == HEAP_TOTAL


def test_the_bark_report_as_printed(read):
    text = """ID number;Data variable;Data unit;Numerical value
;;;2008;2009
1. HS_TPP,PJ,y;Heat supply from the THPP under the project;GJ;13 127 212;13 329 361
2. HG_BLRB,y;Total heat production by BLRBs;GJ;13 561 890;13 672 200
3. SG_1-5,PJ,y;;t;1 622 401;1 580 881
4. HG_1-5,PJ,y;;GJ;4 990 268;4 879 132
5. SG_1,PJ,y;;t;505 066;550 818
6. FC_fuel oil,1,PJ,y;;t;681;1 285
7. ES_TPP,PI,y;;MWh;311 142;318 338
"""
    assert read(text, "bark").calculation.total() == BARK_TOTAL


@pytest.mark.parametrize("layout", [list, turned])
def test_values_that_look_like_years(read, layout):
    rows = [
        ["", *range(2008, 2013)],
        ["new_losses", 756, *[1926] * 4],
        ["heat_generation", 57143, *[221860] * 4],
    ]
    assert read(layout(rows), "boiler").calculation.total() == BOILER_TOTAL


@pytest.mark.parametrize("layout", [list, turned])
def test_xlsx_with_dates_and_percentages(tmp_path, layout):
    book = openpyxl.Workbook()
    book.active.append(["Cover page"])
    sheet = book.create_sheet("Data")
    for row in layout(with_periods(datetime.datetime(2012, month, 1) for month in MONTHS)):
        sheet.append(row)
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value in (17, 8)):
        cell.value, cell.number_format = cell.value / 100, "0.0%"
    book.save(tmp_path / "data.xlsx")
    assert run("heap", tmp_path / "data.xlsx").calculation.total() == HEAP_TOTAL
    with pytest.raises(DataError, match="no sheet 'Dat'; the sheets are Sheet, Data"):
        run("heap", tmp_path / "data.xlsx", sheet="Dat")


def test_xls_with_dates(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Данные")
    for row, cells in enumerate(with_periods(datetime.date(2012, month, 1) for month in MONTHS)):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell, xlwt.easyxf(num_format_str="General" if column else "MMM-YY"))
    book.save(tmp_path / "data.xls")
    assert run("heap", tmp_path / "data.xls").calculation.total() == HEAP_TOTAL


@pytest.mark.parametrize(
    ("model", "file", "total"),
    [
        ("heap", "data/heap.csv", HEAP_TOTAL),
        ("bark", "data/bark.csv", BARK_TOTAL),
        ("boiler", "data/boiler-forecast.csv", BOILER_TOTAL),
        ("heap", "annex/heap.xls", HEAP_TOTAL),
        ("bark", "annex/bark.xls", BARK_TOTAL),
        ("boiler", "annex/boiler.xls", BOILER_TOTAL),
    ],
)
def test_the_example_files(model, file, total):
    assert run(model, ROOT / "workbooks" / file).calculation.total() == total


def test_data_frames():
    frame = pd.DataFrame(BODY, columns=HEAD)
    indexed = frame.set_index("Period")
    units = pd.MultiIndex.from_arrays([HEAD[1:], ["t", "%", "%", "MWh", "t"]])
    frames = [
        frame,
        frame.iloc[::-1],
        indexed,
        indexed.T,
        indexed.convert_dtypes(),
        indexed.set_axis(units, axis=1),
        frame.melt("Period"),
        indexed.set_axis(pd.period_range("2012-07", periods=5, freq="M")),
        indexed.set_axis(pd.to_datetime(indexed.index)),
    ]
    assert [run("heap", each).to_frame()["reductions"].sum() for each in frames] == [HEAP_TOTAL] * len(frames)
    with pytest.raises(DataError, match="DataFrame, row 2, column F: diesel is blank for 2012-07"):
        run("heap", frame.assign(diesel=[None, 1, 1, 1, 1]))


def with_cell(row, column, value):
    rows = [list(each) for each in DOWN]
    rows[row][column] = value
    return rows


FAULTS = {
    "row 3, column F: diesel is blank for 2012-08": with_cell(2, 5, ""),
    "row 4, column F: diesel is blank for 2012-09": with_cell(3, 5, "-"),
    "row 3, column F: diesel: 'about 35' is not a number": with_cell(2, 5, "about 35"),
    "row 3, column C: fraction_ash in 2012-08: 170 % is out of range": with_cell(2, 2, 170),
    "row 3, column F: diesel in 2012-08: -35 t is out of range": with_cell(2, 5, "(35)"),
    "row 2, column C: fraction_ash in 2012-07: 0.17 may be 0.17 % or 17 %": with_cell(1, 2, 0.17),
    "row 1, column E: unknown quantity 'electrcity'; did you mean electricity": with_cell(0, 4, "electrcity"),
    "row 1, column F: cannot convert 'gallons' to t": with_cell(0, 5, "diesel (gallons)"),
    "row 1, column E: cannot convert 'kW' to MWh": with_cell(0, 4, "electricity kW"),
    "row 1, column F: cannot convert 'bbl' to t": [HEAD, ["", "t", "%", "%", "MWh", "bbl"], *BODY],
    "row 2, column F: diesel in 2012-07: 't/year' is a rate per year": with_cell(0, 5, "diesel, t/year"),
    "row 1, column F: these values have no heading": with_cell(0, 5, ""),
    "row 2, column F: electricity is given twice for 2012-07": with_cell(0, 5, "EC_PJ,y"),
    "row 4, column B: sorted_fraction is given twice for 2012-08": with_cell(3, 0, "Aug 2012"),
    "row 4, column B: 2012-09 is missing between 2012-08 and 2012-10": [*DOWN[:3], *DOWN[4:]],
    "row 2, column A: 'Jull 2012' is not a period": with_cell(1, 0, "Jull 2012"),
    "row 6, column A: '13/2012' is not a period": with_cell(5, 0, "13/2012"),
    "row 4, column B: a value without a period": with_cell(3, 0, ""),
    "row 2, column A: '03/07/2012' is ambiguous": [HEAD, ["03/07/2012", *BODY[0][1:]]],
    "the months have no year": with_periods(["Jul", "Aug", "Sep", "Oct", "Nov"]),
    r"diesel \(FC_PJ,Diesel,y\) is missing for 2012-07": [row[:-1] for row in DOWN],
    "found no quantity of model heap": [["x", "y"], [1, 2]],
    "the file is empty": b"\n",
    "neither a workbook nor readable text": b"\x89PNG\0\0\0\xd8\0\xd8\0",
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_name_their_place(read, message):
    with pytest.raises(DataError, match=message):
        read(FAULTS[message])


@pytest.mark.parametrize("message", [message for message in FAULTS if message.startswith("row")])
def test_the_same_faults_across(read, message):
    with pytest.raises(DataError, match=r"row \d, column [A-G]: " + message.partition(": ")[2]):
        read(turned(FAULTS[message]))


def test_an_ambiguous_number_needs_the_decimal_mark(read):
    text = "Period;sorted_fraction;electricity;diesel\n2012-07;71,722;83;39\n"
    with pytest.raises(DataError, match=r"row 2, column B: .* it may be 71.722 or 71722; .* --decimal"):
        read(text)
    assert [read(text, decimal=mark).calculation.total("sorted_fraction") for mark in ".,"] == [71722, 71.722]
    assert read(text.replace("83", "83,1")).calculation.total("sorted_fraction") == 71.722


def test_unquoted_decimal_commas_are_refused(read):
    with pytest.raises(DataError, match="row 1, column E: these values have no heading"):
        read("Period,sorted_fraction,electricity,diesel\n2012-07,71722,1,83,39\n")


def test_a_wrong_total_and_a_claimed_result_are_reported(read):
    rows = [[*HEAD, "ER_y"], *([*row, 1] for row in BODY), ["Total", 300000]]
    report = read(rows)
    messages = " ".join(note.message for note in report.notes)
    assert report.calculation.total() == HEAP_TOTAL
    assert "the total of sorted_fraction is 300,000, but its values add up to 320,885.1" in messages
    assert "The data give reductions as 1 for 2012-07" in messages


def test_limits(read, monkeypatch):
    monkeypatch.setattr(grids, "MAX_CELLS", 20)
    with pytest.raises(DataError, match="more than the limit of 20 cells"):
        read(DOWN)
    with pytest.raises(DataError, match="larger than the limit of 10 MB"):
        read(b"1," * 5_000_001)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("13 127 212", 13127212),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1'234", 1234),
        ("0,565", 0.565),
        ("1234,567", 1234.567),
        ("−1,5e3", -1500),
        (".5", 0.5),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == (number, "")


@pytest.mark.parametrize("text", ["1,234", "1.234", "12 34", "1,2,3", "1.234.5", "10³", "5-6", "inf", ""])
def test_texts_that_are_no_certain_number(text):
    with pytest.raises(NotANumber):
        parse_number(text)


def test_a_point_before_three_digits_is_ambiguous_in_a_tab_file(tmp_path):
    # Excel saves "Unicode text" with tabs in every language, and in German 50.000 is fifty thousand.
    path = tmp_path / "data.txt"
    path.write_text("Period\tsorted_fraction\telectricity\tdiesel\n2012-07\t50.000\t60\t30\n", "utf-16")
    with pytest.raises(DataError, match=r"row 2, column B.*ambiguous"):
        run("heap", path)
