"""From datasets and plans to tables, statistics, figures and pages."""
