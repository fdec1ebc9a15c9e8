"""Find a page, a region or a line again in a later version of an issue. No I/O.

A redelivery may change ids, dates, OCR and scans. So a withdrawal or a reader's contribution is
stored with an anchor: a description of the words and the place on the page to which it applies.
"""
