"""`python -m age_cmpc` is the `cmpc` command."""

from ._launcher import main

main()
