"""From stored rows to tables, plots and a report."""
