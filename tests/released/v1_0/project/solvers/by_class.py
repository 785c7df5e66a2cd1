"""A class that fails unless it has been warmed up in its process."""

from backwards import last_free_first

WARMED = set()


class Warmed:
    def __init__(self, word):
        self.word = word

    def warm_up(self):
        WARMED.add(self.word)

    def solve(self, instance, run):
        if "hello" not in WARMED:
            raise RuntimeError("cold")
        return last_free_first(instance.ids, instance.precedences)
