import openpyxl
import pytest

import workbook as wb


@pytest.fixture
def read(tmp_path):
    """Read text, bytes, or a list of rows, which is saved as xlsx."""

    def run(content, **options):
        path = tmp_path / "môj pokus.dat"
        if isinstance(content, list):
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return wb.read_table(path, **options)

    return run
