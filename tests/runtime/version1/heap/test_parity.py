"""model.py gives the workbook's results on the sets of inputs that parity.json records."""

import runpy
from pathlib import Path


def test_parity():
    model = runpy.run_path(str(Path(__file__).with_name("model.py")))
    differences = model["book"].differences()
    assert not differences, "\n".join(differences[:20])


if __name__ == "__main__":
    test_parity()
    print("The model agrees with the workbook.")
