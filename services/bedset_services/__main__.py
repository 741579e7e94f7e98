"""`python -m bedset_services` is the `bedset` command."""

from bedset_services.cli import main

main()
