import pytest

from tests.support.batch_copy import WITH_SUPPLEMENT, BatchCopy


@pytest.fixture(scope="session")
def valid_batch(tmp_path_factory):
    return BatchCopy(tmp_path_factory.mktemp("valid"), WITH_SUPPLEMENT)


@pytest.fixture
def batch(valid_batch, tmp_path):
    return valid_batch.clone(tmp_path)
