"""`python -m cadmodels`, for where the `cadmodels` command is not on the path."""

from cadmodels.cli import main

main()
