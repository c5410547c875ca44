"""What if: variants of one plant or job list, each planned under all its rules, and what each costs."""

# Nothing heavy is imported here, since `--help` lists them.
QUESTIONS = {
    "moves": "How level can we get by moving only a few assets?",
    "tolerance": "What does more tolerance buy?",
    "crew": "What is the smallest crew per craft that can do the work?",
    "alpha": "How does level labour trade against level spending?",
    "leaver": "What if a person leaves?",
    "lost-week": "What if a week is lost?",
}
