"""What all else stands on: the compiler's names, the machine word, errors and budgets."""
