"""Signing up, in and out."""

from tests.support.readers import PASSWORD, post_form
from webapp.app import create_app


def test_a_reader_signs_up_out_and_in_again(accounts_archive):
    client = create_app(accounts_archive).test_client()
    assert post_form(client, "/sign-up", name="Zoë Ray", password=PASSWORD).status_code == 303
    assert "Zoë Ray" in client.get("/").text
    assert client.get("/account").status_code == 200
    post_form(client, "/sign-out")
    assert client.get("/account").location == "/sign-in?next=/account"
    again = post_form(client, "/sign-in?next=/account", name="zoe ray", password=PASSWORD)
    assert again.location == "/account"
    assert client.get("/account/data.json").json["account"]["name"] == "Zoë Ray"
