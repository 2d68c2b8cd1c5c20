"""Rebuild site-template.xlsx from site-template.csv: python data/make/template.py"""

from pathlib import Path

import pandas as pd

DATA = Path(__file__).parent.parent

with pd.ExcelWriter(DATA / "site-template.xlsx", engine="openpyxl") as writer:
    pd.read_csv(DATA / "site-template.csv").to_excel(writer, sheet_name="Sites", index=False)
    for letter in "ABCDEFGHI":
        writer.sheets["Sites"].column_dimensions[letter].width = 15
