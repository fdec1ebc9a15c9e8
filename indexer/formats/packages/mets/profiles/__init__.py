"""Which producer's conventions a METS file follows. docs/formats.md says how to add one."""

from pathlib import Path

from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.profiles.andp import Andp
from indexer.formats.packages.mets.profiles.blue_mountain import BlueMountain
from indexer.formats.packages.mets.profiles.british_library import BritishLibrary
from indexer.formats.packages.mets.profiles.docworks import DocWorks
from indexer.formats.packages.mets.profiles.enmap import Enmap
from indexer.formats.packages.mets.profiles.general import Profile
from indexer.formats.packages.mets.profiles.ndnp import Ndnp

__all__ = ["Profile", "profile_of"]

# docWorks comes last because it also writes Blue Mountain, ENMAP and the British Library's.
_PROFILES: tuple[type[Profile], ...] = (Andp, BlueMountain, Enmap, Ndnp, BritishLibrary, DocWorks)


def profile_of(mets: Mets, root: Path | None = None) -> Profile:
    """An unknown producer gets the general reading."""
    profile = next((profile for profile in _PROFILES if profile.recognises(mets)), Profile)
    return profile(mets, (root or mets.path.parent).resolve())
