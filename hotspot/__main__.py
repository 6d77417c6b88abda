"""`python -m hotspot`, for where the `hotspot` command is not on the PATH."""

from hotspot.cli import main

if __name__ == "__main__":
    main()
