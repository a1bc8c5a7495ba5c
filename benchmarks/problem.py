"""The one exception that is shown without a stack trace."""


class Problem(Exception):
    """Something that the user can mend. Its message is one line, with the remedy."""
