"""The published methodologies."""
