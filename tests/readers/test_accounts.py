"""The record of accounts on both databases, the `user` command, and the secret key."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import requests
from lxml import html
from sqlalchemy import insert, select

from indexer.accounts.accounts import Purpose
from indexer.archive import AccountError, Archive, ArchiveError, NotFoundError
from indexer.contributions import tables
from tests.support.commands import run, run_json, start
from tests.support.readers import PASSWORD, signed_in_client, with_accounts
from tests.support.serving import serve_command
from webapp.app import create_app
from webapp.secret_key import secret_key


def test_no_secret_is_stored_as_it_is(accounts_archive):
    accounts = accounts_archive.accounts
    ada = signed_in_client(create_app(accounts_archive)).account
    secrets = [PASSWORD, "127.0.0.1", *(accounts.new_token(ada, purpose) for purpose in Purpose)]
    with accounts_archive._stores.readers.reading() as db:
        stored = str(
            [list(map(tuple, db.execute(select(t)))) for t in tables.READERS.metadata.sorted_tables]
        )
    assert "$argon2id$" in stored
    assert [secret for secret in secrets if secret in stored] == []
    assert "argon2" not in json.dumps(accounts_archive.personal_data(ada))


def test_deleting_keeps_corrections_and_tags_without_a_name(accounts_archive):
    accounts, readers = accounts_archive.accounts, accounts_archive._stores.ensure_readers()
    ada, bo = accounts.add("Ada"), accounts.add("Bo")
    made = [(ada, "line"), (ada, "tag"), (ada, "bookmark"), (bo, "bookmark")]

    def row(table, **values):
        blank = {
            c.name: c.type.python_type()
            for c in table.c
            if c.name not in values and not c.nullable and c.name not in ("landmarks", "anchor")
        }
        return insert(table).values(blank | values)

    with readers.writing() as db:
        db.execute(row(tables.anchored_pages, landmarks=[]))
        for number, (account, kind) in enumerate(made):
            db.execute(
                row(
                    tables.contributions,
                    number=number,
                    account=account.number,
                    kind=kind,
                    anchor=[],
                )
            )
        db.execute(row(tables.reading_lists, account=ada.number))
    accounts.delete(ada)
    with readers.reading() as db:
        kept = db.execute(select(*tables.contributions.c["account", "kind"]).order_by("number"))
        assert kept.all() == [(None, "line"), (None, "tag"), (bo.number, "bookmark")]
        assert db.execute(select(tables.reading_lists)).all() == []
    with pytest.raises(NotFoundError):
        accounts.block(ada)


def test_the_staffs_log_is_read_in_pages(accounts_archive):
    accounts = accounts_archive.accounts
    staff, ada = accounts.add("Keeper", is_staff=True), accounts.add("Ada")
    accounts.block(ada, staff, "rude\r\nwords\x00")
    accounts.log(staff, "withdraw", "an-article")
    accounts.unblock(ada)
    with pytest.raises(AccountError, match="500"):
        accounts.block(ada, staff, "x" * 501)
    assert not accounts.named("Ada").is_blocked
    first = accounts.read_log(limit=2)
    entries = [*first, *accounts.read_log(before=first[-1].number)]
    assert [(e.staff, e.action, e.subject, e.reason) for e in entries] == [
        ("", "unblock", "Ada", ""),
        ("Keeper", "withdraw", "an-article", ""),
        ("Keeper", "block", "Ada", "rude words"),
    ]


def test_an_account_has_at_most_twenty_tokens(accounts_archive):
    accounts = accounts_archive.accounts
    ada = accounts.add("Ada")
    assert len({accounts.new_token(ada) for _ in range(20)}) == 20
    with pytest.raises(AccountError, match="20 tokens"):
        accounts.new_token(ada)


def test_a_count_starts_again_when_its_window_ends_and_changes_no_generation(accounts_archive):
    counts, readers = (
        accounts_archive.accounts.rate_counts,
        accounts_archive._stores.ensure_readers(),
    )

    def generation():
        with readers.reading() as db:
            return db.scalar(select(tables.READERS.state.c.generation))

    before = generation()
    assert [counts.add("a", 600), counts.add("a", 600)] == [1, 2]
    assert [counts.add("b", 0), counts.add("b", 0)] == [1, 1]
    assert generation() == before


RACER = """
import sys
from indexer.archive import AccountError, Archive
from webapp.secret_key import secret_key
with Archive.open(sys.argv[1]) as archive:
    print(flush=True)
    input()
    print(secret_key(archive.directory).decode())
    print(*(archive.accounts.rate_counts.add("key", 600) for _ in range(25)))
    try:
        print(archive.accounts.add("Ada").name)
    except AccountError:
        print("taken")
"""


def test_processes_that_start_at_once_share_one_key_one_count_and_one_name(slow, accounts_archive):
    command = [sys.executable, "-c", RACER, accounts_archive.directory]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with ExitStack() as running:
        racers = [running.enter_context(subprocess.Popen(command, **pipes)) for _ in range(3)]
        for racer in racers:
            racer.stdout.readline()
        for racer in racers:
            print(file=racer.stdin, flush=True)
        keys, hits, names = zip(
            *(racer.stdout.read().splitlines() for racer in racers), strict=True
        )
    assert len(set(keys)) == 1
    assert sorted(map(int, " ".join(hits).split())) == list(range(1, 76))
    assert sorted(names) == ["Ada", "taken", "taken"]


def test_threads_may_all_be_the_first_to_write(accounts_archive):
    with ThreadPoolExecutor(8) as pool:
        made = pool.map(accounts_archive.accounts.add, "abcdefgh")
        assert sorted(account.number for account in made) == list(range(1, 9))


def test_the_key_is_its_owners_alone(make_archive, monkeypatch):
    directory = with_accounts(make_archive()).directory
    path = directory / "secret-key"
    assert secret_key(directory) == secret_key(directory)
    assert path.stat().st_mode & 0o777 == 0o600
    path.chmod(0o640)
    assert f"chmod 600 {path}" in run("serve", "--archive", directory, status=1).stderr
    monkeypatch.setenv("BACKNUMBER_SECRET_KEY", "k" * 32)
    assert secret_key(directory) == b"k" * 32
    monkeypatch.setenv("BACKNUMBER_SECRET_KEY", "short")
    with pytest.raises(ArchiveError, match="BACKNUMBER_SECRET_KEY must have at least 32"):
        secret_key(directory)


def test_accounts_outlive_backup_and_recovery_but_the_key_stays_behind(accounts_archive, tmp_path):
    ada = signed_in_client(create_app(accounts_archive)).account
    token = accounts_archive.accounts.new_token(ada)
    accounts_archive.backup(tmp_path / "backup")
    assert not (tmp_path / "backup/secret-key").exists()
    with Archive.recover(tmp_path / "backup", tmp_path / "again") as again:
        assert (
            again.accounts.with_token(token) == again.accounts.with_password("Ada", PASSWORD) == ada
        )


def test_the_user_command(accounts_archive):
    accounts, directory = accounts_archive.accounts, accounts_archive.directory

    def user(*arguments, status=0):
        return run_json("user", *arguments, "--archive", directory, status=status)

    made = user("add", "Ada", "--staff", "--email", "ada@example.org")
    assert accounts.with_token(made["token"]).is_staff
    assert "taken" in user("add", "ADA", status=1)["error"]
    assert "No reader has the name Bo" in user("block", "Bo", status=1)["error"]
    second = user("token", "ada", "--label", "second")["token"]
    ids = {token["label"]: token["id"] for token in user("tokens", "Ada")["tokens"]}
    assert user("revoke", "Ada", ids["second"])["revoked"] == 1
    assert [bool(accounts.with_token(t)) for t in (made["token"], second)] == [True, False]
    assert user("revoke", "Ada")["revoked"] == 1
    accounts.reset_password(user("reset", "Ada")["link"].partition("=")[2], PASSWORD)
    assert [user(verb, "Ada")["blocked"] for verb in ("unblock", "block")] == [False, True]
    assert [user(verb, "Ada")["staff"] for verb in ("demote", "promote")] == [False, True]
    for arguments in (("--archive", directory, "user"), ("user", "--archive", directory)):
        assert "ada@example.org  staff  blocked" in run(*arguments, "list").stdout
    user("delete", "Ada")
    assert user("list") == {"accounts": []}
    assert accounts.read_log()[0].action == "delete account"


def test_with_accounts_off_the_command_says_so_and_a_lookup_makes_nothing(make_archive):
    archive = make_archive()
    assert "Accounts are off" in run("user", "list", "--archive", archive.directory).stderr
    assert not archive._stores.readers.exists()


def test_an_account_made_while_the_server_runs_works_at_once(slow, make_archive):
    archive = with_accounts(make_archive(), "invited")
    with serve_command(archive.directory, "--workers", "1") as server, requests.Session() as web:
        web.trust_env = False
        assert web.get(f"{server.url}/set-password?token=none").status_code == 410
        adding = start("user", "add", "Ada", "--json", "--archive", archive.directory)
        made = json.loads(adding.communicate()[0])
        link = made["link"].replace("http://127.0.0.1:8000", server.url)
        form = html.fromstring(web.get(link).text).forms[-1]
        assert "you are signed in" in web.post(link, {**form.fields, "password": PASSWORD}).text
        in_chunks = iter([b"name=", b"a" * 2_000_000])
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        assert web.post(f"{server.url}/account/email", in_chunks, headers=kind).status_code in (
            403,
            413,
        )
    assert archive.accounts.with_token(made["token"]).name == "Ada"


def test_other_commands_do_not_load_the_libraries_for_accounts():
    modules = "backnumber.cli.load, backnumber.cli.search_export, backnumber.cli.serve"
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"argon2", "flask_login", "flask_wtf", "limits"} & set(loaded) == set()
