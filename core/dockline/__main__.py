"""`python -m dockline` is the `dockline` command."""

from dockline.cli import main

main()
