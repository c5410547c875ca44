"""The second stage of planning: each visit on a day of its own, with crews and production."""
