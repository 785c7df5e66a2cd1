"""What several tables say of themselves."""

from qcyt.report.scores import Scores


def excess_note(scores: Scores) -> str:
    records = ", or the new record where there is one" * bool(scores.bests["is_record"].any())
    best = scores.best_in_words + records
    return f"Excess is (makespan - best known) / best known, and the best known is {best}."
