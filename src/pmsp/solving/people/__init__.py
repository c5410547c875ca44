"""Who does what, and when: the bridge to the engine of people and times, for a shutdown and a week."""
