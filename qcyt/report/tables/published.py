"""The figures that Skaf, Lamrous, Hammoudan and Manier (2021) printed in their Tables 3-6."""

import pandas as pd

from qcyt.report.tables.table import Table

_CREDIT = (
    "As published by Skaf et al. (2021), doi:10.1016/j.cie.2021.107448, not measured by qcyt. "
    "Their instances are unpublished, so these values cannot be compared with the tables above."
)
_RANDOM_COLUMNS = ["C", "T", "LB", "EEA", "UB", "GA", "CPLEX (s)", "EEA (s)", "GA (s)"]
RANDOM_INSTANCES = [
    (5, 1, 2868, 3069, 3166, 3136, "<1", "<1", "<1"),
    (5, 2, 2122, 2294, 2398, 2359, "<1", "<1", "<1"),
    (5, 3, 1718, 1815, 2204, 1815, "<1", "<1", "<1"),
    (6, 1, 3634, 3924, 4248, 4023, 1.05, "<1", "<1"),
    (6, 2, 2666, 2902, 3240, 2963, 1.32, "<1", "<1"),
    (6, 3, 1809, 1967, 2424, 2011, 5.47, 1.34, "<1"),
    (7, 1, 6798, 6992, 8065, 7166, 6.44, 1.53, "<1"),
    (7, 2, 3257, 3469, 3573, 3544, 22.75, 1.62, 1.03),
    (7, 3, 2291, 2432, 2555, 2463, 39.18, 4.41, 3.12),
    (8, 1, 8365, 8634, 9022, 8839, 42.57, 5.61, 2.56),
    (8, 2, 4176, 4305, 4459, 4402, 242.63, 6.57, 3.97),
    (8, 3, 3121, 3262, 4192, 3328, 102.37, 29.32, 7.19),
    (9, 1, 10305, 11199, 13509, 11199, 2678.94, 531.4, 13.43),
    (9, 2, 6158, 6512, 6647, 6642, 3984.12, 997.34, 21.47),
    (9, 3, 4892, 5060, 6514, 5164, 5816.85, 2013.81, 27.38),
    (10, 3, 9082, 9335, 10141, 9602, None, 2581.95, 34.22),
    (10, 4, 8419, 9123, 9464, 9236, None, 3797.16, 43.69),
    (10, 5, 6212, 6647, 8296, 6779, None, 6914.45, 59.77),
    (15, 3, 12223, None, 15157, 12926, None, None, 102.35),
    (15, 4, None, None, None, 11471, None, None, 119.83),
]
PORT_INSTANCES = [
    (5, 2, 472, 503, 590),
    (6, 2, 574, 613, 737),
    (6, 3, 422, 422, 518),
    (8, 1, 1051, 1131, 1360),
    (8, 2, 913, 989, 1154),
    (8, 3, 723, 781, 901),
]


def published_random() -> Table:
    frame = pd.DataFrame(RANDOM_INSTANCES, columns=_RANDOM_COLUMNS)
    return Table("published_3_to_5", "Published figures: the paper's Tables 3-5", _CREDIT, frame)


def published_port() -> Table:
    frame = pd.DataFrame(PORT_INSTANCES, columns=["C", "T", "EEA", "GA", "Port"])
    return Table("published_6", "Published figures: the paper's Table 6", _CREDIT, frame)
