"""The files that pages lead to: other pages, figures, and whatever a notebook links."""

import os
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes, urlsplit

from bs4 import BeautifulSoup

from ...io.workbook_copy import EXTRAS, digest_of

CONTENTS = "index.html"


def page_name(source: Path) -> str:
    """The name of the page that is made from a file. All pages are in one folder."""
    prefix = f"{EXTRAS}-" if source.parent.name == EXTRAS else ""
    return f"{prefix}{source.stem}.html"


def address_of(name: str) -> str:
    """A file's name as a link, in any locale."""
    return quote(os.fsencode(name))


class Files:
    """Collects the site's files.

    Attributes
    ----------
    contents : dict of str to bytes
        By name within the site.
    """

    def __init__(self, sources: Iterable[Path], read: Callable[[Path], bytes]) -> None:
        """`sources` are the files that become pages. `read` gives any other file, to publish."""
        self._read = read
        self.contents: dict[str, bytes] = {}
        self._pages = {path.resolve(): page_name(path) for path in sources}

    def asset(self, content: bytes, suffix: str) -> str:
        """Add a file that is named by its content, so that no browser keeps a stale copy."""
        return self._add(f"assets/{short_digest(content)}{suffix}", content)

    def download(self, name: str, content: bytes) -> str:
        """Add a file that keeps its name. A second file of that name gets a folder of its own."""
        taken = {each.casefold(): held for each, held in self.contents.items()}
        if taken.get(f"files/{name}".casefold(), content) != content:
            name = f"{short_digest(content)}/{name}"
        return self._add(f"files/{name}", content)

    def _add(self, name: str, content: bytes) -> str:
        self.contents[name] = content
        return address_of(name)

    def relink(self, page: BeautifulSoup, folder: Path) -> None:
        """Point a page's links at the site. One that leads nowhere becomes text, and warns."""
        for tag in page.select("a[href], [src]"):
            attribute = "href" if tag.name == "a" else "src"
            link = urlsplit(str(tag[attribute]))
            is_elsewhere = link.scheme or link.netloc
            is_ready = link.path in ("", CONTENTS) or link.path in self.contents
            if is_elsewhere or is_ready:
                continue
            target = (folder / os.fsdecode(unquote_to_bytes(link.path))).resolve()
            if target in self._pages:
                address = address_of(self._pages[target])
            elif target.is_file() and not link.path.startswith("/"):
                address = self.download(target.name, self._read(target))
            else:
                warnings.warn(f"the link to {link.path} leads to no file.", stacklevel=2)
                tag.unwrap()
                continue
            tag[attribute] = link._replace(path=address).geturl()


def short_digest(content: bytes) -> str:
    """A name for a content."""
    return digest_of(content)[:12]
