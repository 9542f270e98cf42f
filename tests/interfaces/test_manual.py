import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "modelling-tools.md"


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
def test_the_examples_run(capsys):
    """They assert their own answers."""
    exec("".join(re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)), {})
    assert capsys.readouterr().out.count("Residuals") == 4  # the trace is on in PyPSA, twice, linopy and PuLP
