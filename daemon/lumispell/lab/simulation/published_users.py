"""The nine people whose accuracy and speed Akce, Norton and Bretl (2015) published."""

import numpy as np

from lumispell.spelling.user_model import UserModel

# Accuracy in per cent, and seconds, at 7.5, 10, 6.67, 12 and 8.57 Hz.
PUBLISHED = {
    "S1": ((100, 100, 100, 100, 100), (2.66, 2.63, 3.07, 3.54, 2.64)),
    "S2": ((100, 95, 100, 100, 100), (6.07, 3.45, 3.77, 3.84, 2.85)),
    "S3": ((100, 100, 80, 100, 100), (2.76, 2.79, 3.94, 2.27, 2.25)),
    "S4": ((100, 100, 100, 100, 95), (2.65, 1.77, 1.88, 2.85, 2.10)),
    "S5": ((100, 100, 100, 100, 95), (1.44, 1.38, 1.98, 1.74, 1.53)),
    "S6": ((100, 95, 100, 95, 100), (4.80, 4.04, 3.90, 3.50, 3.61)),
    "S7": ((100, 100, 95, 100, 100), (1.97, 2.57, 1.84, 3.73, 2.40)),
    "S8": ((90, 95, 100, 55, 95), (3.37, 3.65, 2.65, 8.17, 2.40)),
    "S9": ((75, 75, 80, 95, 75), (7.65, 9.93, 5.23, 3.82, 8.22)),
}


def published_user(name: str) -> UserModel:
    """Errors spread evenly over the other targets, and take as long as a right answer."""
    per_cent, seconds = np.array(PUBLISHED[name], dtype=float)[:, :, None]
    accuracy, targets = per_cent / 100, len(per_cent)
    confusion = np.where(np.eye(targets), accuracy, (1 - accuracy) / (targets - 1))
    return UserModel(confusion, np.tile(seconds, targets))
