"""From a plant or a job list to a plan: the choice of method, the engine, proofs and bounds."""
