"""The web application: the site, the JSON API and IIIF for an archive."""
