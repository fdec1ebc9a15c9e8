"""What readers and staff add to articles: corrections, headings, categories, tags and lists.

The catalogue's record of an issue is never changed. A correction takes this path:

1. `editing` checks it, and `recording` stores it with an anchor to its printed line.
2. `overlay` reads it back through `store`, and `corrections` applies it to the article.
3. `background` has `indexing` put the corrected article in the index.
4. After a redelivery, `tracking` has `relocation` find its line again.
"""
