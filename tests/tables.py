"""Small tables and workbooks."""

import io

import xlsxwriter

from model.formats.station_table import find_station_table, stations_in


def read_stations(data, name, account=None):
    return stations_in(find_station_table(data, name, account))


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "h:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return file.getvalue()
