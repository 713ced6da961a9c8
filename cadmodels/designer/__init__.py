"""The designer: a local web page on which a design is changed and seen live."""
