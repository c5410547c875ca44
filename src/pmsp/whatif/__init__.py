"""What if: series of variants of one plant or job list, each started from a neighbour's plan."""

# Each has a module of its name. Nothing heavy is imported here, since `--help` lists them.
QUESTIONS = {
    "moves": "How level can we get by moving only a few assets?",
    "tolerance": "What does more tolerance buy?",
    "crew": "What is the smallest crew per craft that can do the work?",
    "alpha": "How does level labour trade against level spending?",
}
