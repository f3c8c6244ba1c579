"""Small logs that do not say all that is needed."""

import openpyxl


def table(rows):
    return ("DEPTH (m),SN,LN\n" + "".join(f"{100 + n / 5},10,12\n" for n in range(rows))).encode()


def workbook(path):
    """Two sheets in feet, with unknown curve names."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, top in (("Upper", 100), ("Lower", 300)):
        sheet = book.create_sheet(name)
        sheet.append(["Depth (ft)", "P1 (ohm.m)", "P2 (ohm.m)"])
        for n in range(40):
            sheet.append([top + n / 2, 10, 12])
    book.save(path)
    return path
