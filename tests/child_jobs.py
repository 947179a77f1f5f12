"""Jobs that misbehave in the child process."""

import time


def failing_job(_):
    """The error that reading a truncated file raises."""
    raise EOFError("planted")


def overrunning_job(limits):
    limits.limit(1, 1 << 30)
    limits.begin(0)
    yield "begun"
    limits.begin(0)
    time.sleep(600)
