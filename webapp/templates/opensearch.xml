<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{ library.name[:16].strip() }}</ShortName>
  <Description>{{ _("Search the newspapers of %(library)s", library=library.name) }}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Url type="text/html" template="{{ url_for('site.home', lang=none, _external=true) }}?q={searchTerms}{{ '&lang=' ~ chosen_language() if chosen_language() }}"/>
  <Url type="application/json" template="{{ url_for('api.search', _external=true) }}?q={searchTerms}"/>
</OpenSearchDescription>
