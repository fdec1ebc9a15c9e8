"""The checks of what the Australian Newspapers Digitisation Program (ANDP) asks of a contractor.

Its profile was published in 2008, 2009 and 2010. Whatever one of the three allows is accepted.
"""
