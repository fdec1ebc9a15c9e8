"""Kill an Elasticsearch node under load, and check that no answer is wrong and nothing is lost.

Two web servers and two ingests share one PostgreSQL and three nodes, all on loopback.

    .venv/bin/python -m scripts.cluster_run
"""

import json
import os
import random
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import quote

from indexer.archive import Archive
from tests.support.commands import everything, start, write_run
from tests.support.elasticsearch import cluster
from tests.support.postgresql import PostgreSQL
from tests.support.serving import fetch, serve_command, wait_until

ISSUES = 100
READERS = 4
MOST_SECONDS = 600
QUERIES = ["", "wool bridge", '"gold river"', '"harvest steamer railway"', "rail*"]
# The paper that is loaded first, so that the right answers about it are known throughout.
SETTLED, ARRIVING = "12345679", ("03178471", "20493630")


def ask(url, query):
    """Search the settled paper, and return the answer's main parts, or else its error status."""
    response = fetch(f"{url}/api/v1/search?q={quote(query)}&publication=issn{SETTLED}&sort=date")
    if response.status != 200:
        return response.status
    answer = json.loads(response.data)
    return answer["total"], answer["results"], answer["facets"]["year"]


def read(urls, expected, stop, seed):
    """Search until `stop` is set, and count the answers that are right, wrong and 503."""
    rng, tally = random.Random(seed), Counter()
    deadline = time.monotonic() + MOST_SECONDS
    while not stop.wait(0.02) and time.monotonic() < deadline:
        query = rng.choice(QUERIES)
        answer = ask(rng.choice(urls), query)
        if answer == expected[query]:
            tally["right"] += 1
        else:
            tally["503" if answer == 503 else "wrong"] += 1
    return tally


def node_with_a_primary(nodes):
    with nodes[0].client() as client:
        shards = client.cat.shards(index="backnumber-*", format="json")
    name = next(shard["node"] for shard in shards if shard["prirep"] == "p")
    return next(node for node in nodes if node.settings["node.name"] == name)


def main():
    os.environ["BACKNUMBER_ELASTICSEARCH_SHARDS"] = "3"
    os.environ["BACKNUMBER_ELASTICSEARCH_REPLICAS"] = "1"
    with ExitStack() as running:
        work = Path(running.enter_context(tempfile.TemporaryDirectory()))
        settled, *arriving = (
            write_run(work / issn, ISSUES, issn=issn, words=900) for issn in (SETTLED, *ARRIVING)
        )
        print("Starting PostgreSQL and three Elasticsearch nodes")
        database = running.enter_context(PostgreSQL()).new_database()
        nodes = running.enter_context(cluster(3))
        engine = ",".join(node.url for node in nodes)
        # A folder for each machine: they have nothing in common but the two servers.
        machines = [work / "machine-1", work / "machine-2"]
        archive, _ = (
            running.enter_context(Archive.create(folder, engine, database)) for folder in machines
        )
        assert archive.ingest([settled]).succeeded
        with nodes[0].client() as client:
            client.cluster.health(wait_for_status="green", timeout="120s")

        urls = [
            running.enter_context(serve_command(folder, "--workers", "1")).url
            for folder in machines
        ]
        expected = {query: ask(urls[0], query) for query in QUERIES}
        assert expected[""][0] == 3 * ISSUES
        victim = node_with_a_primary(nodes)
        stop, threads = threading.Event(), running.enter_context(ThreadPoolExecutor(READERS))
        running.callback(stop.set)
        readers = [threads.submit(read, urls, expected, stop, seed) for seed in range(READERS)]
        ingests = [
            running.enter_context(start("ingest", path, "--archive", machine, "--workers", 1))
            for path, machine in zip(arriving, machines, strict=True)
        ]
        wait_until(lambda: len(archive.issues()) >= ISSUES * 3 // 2, MOST_SECONDS)
        assert all(ingest.poll() is None for ingest in ingests), "an ingest ended too soon"
        victim.kill()
        print(f"Killed a node with a primary shard, {len(archive.issues())} issues in")

        for ingest in ingests:
            output, errors = ingest.communicate(timeout=MOST_SECONDS)
            summary = errors or output.splitlines()[0]
            print(f"An ingest ended with status {ingest.returncode}: {summary}")
        time.sleep(5)
        stop.set()
        tally = sum((reader.result() for reader in readers), Counter())
        print(f"Answers: {tally['right']} right, {tally['503']} 503, {tally['wrong']} wrong")

        print(f"Issues not yet indexed: {archive.owed()}")
        assert archive.ingest(arriving).succeeded
        clean = running.enter_context(Archive.create(work / "clean"))
        clean.ingest([settled, *arriving])
        is_whole = everything(archive, QUERIES) == everything(clean, QUERIES)
        print(f"Indexed: {archive.status().indexed}; the same as a clean load: {is_whole}")
    return 0 if is_whole and tally["right"] and not tally["wrong"] else 1


if __name__ == "__main__":
    raise SystemExit(main())
