"""Which producer's conventions a METS file follows."""
