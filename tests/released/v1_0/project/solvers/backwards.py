"""An order that no built-in solver aims at, and its times. Instances are plain dictionaries."""


def last_free_first(ids, precedences):
    left, order = list(ids), []
    while left:
        covered = {second for first, second in precedences if first in left}
        order.append([name for name in left if name not in covered][-1])
        left.remove(order[-1])
    return order


def timed(instance, order):
    rows, back = [], [0] * instance["trucks"]
    depart, moves = 0, instance["first_reposition"]
    for name in order:
        box, truck = instance["ids"].index(name), back.index(min(back))
        start = max(depart + moves[box], back[truck] if instance["wait_for_truck"] else 0)
        ready = start + instance["unload"][box]
        depart = max(ready, back[truck])
        complete = depart + instance["transport"][box] + instance["stack"]
        back[truck], moves = complete + instance["transport"][box], instance["reposition"][box]
        times = {"start": start, "ready": ready, "depart": depart, "complete": complete}
        rows.append({"container": name, "truck": truck + 1} | times)
    return rows


def as_dictionary(instance):
    plain = ("ids", "trucks", "stack", "wait_for_truck")
    arrays = ("unload", "transport", "first_reposition", "reposition")
    return {key: getattr(instance, key) for key in plain} | {
        key: getattr(instance, key).tolist() for key in arrays
    }
