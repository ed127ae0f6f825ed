from pathlib import Path

import pytest
from phonc import Grammar

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def devoicing():
    return Grammar.parse("use ipa\ninventory a ə d t ʃ ʒ\nrule d: [-sonorant] -> [-voice] / _ #")


@pytest.fixture(scope="session")
def turkish():
    return Grammar.load(EXAMPLES / "turkish.phon")
