"""Runs Tesseract on the picture of a page, and reads the hOCR that it gives."""

import io
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Final

import langcodes
from PIL import Image

from indexer.errors import ArchiveError, DeliveryError
from indexer.formats import limits
from indexer.formats.languages import language_tags
from indexer.formats.ocr.hocr import read_hocr
from indexer.formats.ocr.page import BlockKind, OcrPage

_MODELS: Final = {"zh": "chi_sim", "nb": "nor", "nn": "nor"}  # not named by their ISO 639-2 code
_BELIEVED_DPI: Final = range(100, 1201)  # otherwise Tesseract judges by the size of the type


class Tesseract:
    """The installed `tesseract` program, and the language models that it has."""

    def __init__(self) -> None:
        """Find the program. Raises ArchiveError, with what to install, if it is not on PATH."""
        program = shutil.which("tesseract")
        if program is None:
            raise ArchiveError(
                "--ocr needs the program tesseract, which is not on PATH. "
                "On Debian or Ubuntu, install the package tesseract-ocr."
            )
        self._program = program
        listing = subprocess.run([program, "--list-langs"], capture_output=True, check=False)
        self._installed = listing.stdout.decode(errors="replace").splitlines()[1:]

    def models_for(self, languages: Sequence[str]) -> str:
        """Return Tesseract's `-l` value, such as `deu+eng`, for some languages; English if none.

        A language may be given as a model's name, or as any language code or name.
        """
        names = [
            part for language in languages for part in re.split(r"\s*[+,;]\s*", language) if part
        ]
        return "+".join(dict.fromkeys(map(self._model, names or ["eng"])))

    def run(self, path: Path, picture: Image.Image, dpi: int | None, models: str) -> bytes:
        """Recognise a picture, and return its hOCR. Raises DeliveryError, which names `path`."""
        options = ["-l", models, "-c", "tessedit_create_hocr=1", "-c", "tessedit_create_txt=0"]
        if dpi in _BELIEVED_DPI:
            options += ["--dpi", str(dpi)]
        picture.save(encoded := io.BytesIO(), "PPM")
        try:
            result = subprocess.run(
                [self._program, "stdin", "stdout", *options],
                input=encoded.getvalue(),
                capture_output=True,
                timeout=limits.OCR_SECONDS,
                check=False,
                env=os.environ | {"OMP_THREAD_LIMIT": "1"},  # pages run side by side instead
            )
        except subprocess.TimeoutExpired:
            cause = f"Tesseract is over the limit of {limits.OCR_SECONDS:,} seconds for one page"
            raise DeliveryError(path, cause) from None
        if result.returncode or b"ocr_page" not in result.stdout.partition(b"<body")[2]:
            last_line = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise DeliveryError(
                path, f"Tesseract failed with status {result.returncode}: {last_line}"
            )
        return result.stdout

    def _model(self, language: str) -> str:
        """Return the installed model for a language. Raises ArchiveError if there is none."""
        model = language
        is_model_name = language in self._installed or re.fullmatch(r"frk|[a-z]{3}_\w+", language)
        if not is_model_name and (tags := language_tags([language])):
            model = _MODELS.get(tags[0]) or langcodes.Language.get(tags[0]).to_alpha3()
        if model not in self._installed:
            package = ("script-NAME" if not model.islower() else model).replace("_", "-")
            installed = ", ".join(name for name in self._installed if name != "osd") or "none"
            raise ArchiveError(
                f"Tesseract has no model for the language {language!r}. On Debian or Ubuntu, "
                f"install the package tesseract-ocr-{package}; or give --language. "
                f"It has: {installed}."
            )
        return model


def read_result(path: Path, hocr: bytes) -> OcrPage:
    """Read Tesseract's hOCR of one page, marked as derived and with no picture blocks."""
    page = read_hocr(path, hocr).pages[0]
    page.is_derived = True
    for block in page.blocks:
        if block.kind is BlockKind.PICTURE:  # Tesseract takes rules and edges for photographs
            block.kind = BlockKind.OTHER
    return page
