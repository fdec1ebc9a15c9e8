"""A copy of the sample batch that tests can put faults into."""

import copy
import hashlib
import re
import shutil

from indexer.acceptance import validate
from tests.support.paths import SAMPLE

BATCH = SAMPLE / "3079-0001R1"
WITH_SUPPLEMENT, WITH_EDITIONS, WITH_SECTION = "19021108", "19000714", "19010105"

METS = "*/*/*.xml"
ALTO = "*/*/pages/*-9-b.xml"
EVERY_ALTO = "*/*/pages/*.xml"
IMAGE = "*/*/pages/*-9-b.tif"
PAGELIST, CHECKFILE, MANIFEST = "pagelist.csv", "*.chk", "*R1.xml"


class BatchCopy:
    """Cut down, to keep the tests quick, to some dates' issues and each block's first line."""

    def __init__(self, folder, *dates):
        self.root = folder / BATCH.name
        others = {issue.name for issue in BATCH.glob("*/*")} - set(dates)
        shutil.copytree(BATCH, self.root, ignore=lambda _, names: others & set(names))
        for pattern in (PAGELIST, CHECKFILE, MANIFEST):
            lines = self.file(pattern).read_text().splitlines(keepends=True)
            kept = [line for line in lines if not any(date in line for date in others)]
            self.file(pattern).write_text("".join(kept))
        self.replace(EVERY_ALTO, "</TextLine>.*?</TextBlock>", "</TextLine></TextBlock>", 0)
        self.update_checksums()

    def clone(self, folder):
        clone = copy.copy(self)
        clone.root = shutil.copytree(self.root, folder / BATCH.name)
        return clone

    def file(self, pattern):
        return min(self.root.glob(pattern))

    def replace(self, pattern, old, new, count=1):
        """`old` is a regular expression; a `count` of 0 replaces it everywhere, in every file."""
        changed = 0
        for path in [self.file(pattern)] if count else self.root.glob(pattern):
            text, replacements = re.subn(old, new, path.read_text("utf-8"), count=count, flags=re.S)
            path.write_text(text, "utf-8")
            changed += replacements
        assert changed, f"{old} is not in {pattern}"

    def rename(self, pattern, name):
        path = self.file(pattern)
        path.rename(path.parent / name)

    def update_checksums(self):
        """Bring sizes and checksums up to date, as the contractor's software would."""
        files = {path.name: path for path in self.root.rglob("*") if path.is_file()}

        def described(entry):
            if not (path := files.get(entry[1])):
                return entry[0]
            sized = re.sub(r'SIZE="\d+"', f'SIZE="{path.stat().st_size}"', entry[0])
            return re.sub(r'CHECKSUM="[0-9a-f]{32}"', f'CHECKSUM="{md5(path)}"', sized)

        for mets in self.root.glob(METS):
            text = mets.read_text("utf-8")
            mets.write_text(re.sub(r'<mets:file ID="(.*?)".*', described, text), "utf-8")
        checkfile = self.file(CHECKFILE)
        header = re.findall(r"<batch.*\n", checkfile.read_text())
        listing = [
            f"{md5(path)} /{path.relative_to(self.root)}\n"
            for path in sorted(self.root.rglob("*"))
            if path.is_file() and path.name not in (checkfile.name, PAGELIST)
        ]
        checkfile.write_text("".join(header + listing))

    def withhold_images(self, store):
        """As a real contractor does: the library has them already."""
        store.mkdir()
        for image in self.root.rglob("*.tif"):
            image.rename(store / image.name)
        self.replace(METS, r'href="[^"]*\.tif"', 'href="#"', 0)

    def validate(self, **options):
        return validate(self.root, **options)


def md5(path):
    return hashlib.md5(path.read_bytes()).hexdigest()


def codes(report):
    return {finding.code for finding in report.findings}


def check(report, name):
    return next(check for check in report.checks if check.name == name)


def line_of(finding):
    return finding.path.read_text("utf-8").splitlines()[finding.line - 1]
