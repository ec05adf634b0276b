"""`python -m beltbook_app` is `beltbook`."""

from beltbook_app.cli import main

if __name__ == "__main__":
    main()
