"""Generates the sample batch: scans, ALTO and METS of invented newspapers.

The work goes as in a printing office. `plan` lists the issues, `manuscript` reads each page's text
(its copy), `composing` sets the text in lines, `makeup` fills the columns, `press` draws the page
and makes it look scanned, and `delivery` writes the files.
"""
