"""What every layer needs: errors, limits, safe files, threads, and wording."""
