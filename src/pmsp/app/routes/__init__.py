"""The JSON routes under `/api/`, one module per subject."""
