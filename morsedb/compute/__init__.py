"""What is missing becomes tasks; workers run them, and one process writes."""
