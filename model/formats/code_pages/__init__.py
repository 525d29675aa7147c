"""Which code page a text that is not Unicode was saved in. A few names may be all there is to go by."""
