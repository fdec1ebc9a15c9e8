"""Running `backnumber` as a user would, and seeing an archive as a reader would."""

import json
import random
import subprocess

from click.testing import CliRunner

from backnumber.cli import main
from indexer.archive import SearchRequest, Sort
from tests.support.deliveries import Story, write_issue
from tests.support.serving import BACKNUMBER
from webapp.api.payloads import article_json, results_json


def run(*arguments, status=0):
    """Run a command in this process, which is quicker than starting one."""
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def run_json(*arguments, status=0):
    return json.loads(run(*arguments, "--json", status=status).stdout)


def start(*arguments, **options):
    """Start a command as a process of its own."""
    piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([BACKNUMBER, *map(str, arguments)], **(piped | options))


VOCABULARY = ("wool", "gold", "river", "bridge", "council", "harvest", "steamer", "railway")


def write_run(folder, count, *, marker="first", issn="12345679", words=300):
    """Write issues of three invented articles each. Every line has the word `marker`."""
    chance = random.Random(f"{marker} {issn}")

    def story(heading):
        lines = (" ".join([marker, *chance.choices(VOCABULARY, k=5)]) for _ in range(words // 6))
        return Story("\n".join(lines), f"{heading} {marker}")

    for number in range(count):
        stories = [story(heading) for heading in ("Markets", "Shipping", "Council")]
        date = f"{1900 + number}-03-02"
        write_issue(folder / date, stories, date=date, issn=issn, name=f"Gazette {issn}")
    return folder


def found(archive, query="", **filters):
    """Return the headings that a search finds, in alphabetical order."""
    results = archive.search(SearchRequest(query=query, filters=filters, limit=100)).results
    return sorted("".join(run.text for run in result.heading) for result in results)


def id_of(archive, query):
    (result,) = archive.search(SearchRequest(query=query)).results
    return result.id


def everything(archive, queries):
    """Return what two equal archives must share: the export, search results and holdings."""
    answers = [
        results_json(archive.search(SearchRequest(query=query, sort=Sort.OLDEST, limit=100)))
        for query in queries
    ]
    return (
        [article_json(view) for view in archive.articles()],
        [(answer["total"], answer["results"], answer["facets"]) for answer in answers],
        archive.publications(),
    )
