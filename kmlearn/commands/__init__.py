"""The subcommands of `kmlearn`. Each has `add_arguments(parser)` and `run(arguments)`."""
