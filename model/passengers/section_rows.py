"""The sections of a track, in the order that tables and figures list them."""

import numpy as np
import pandas as pd

from model.core.fields import Direction
from model.core.track import Track


def sections_along(track: Track, direction: Direction) -> pd.DataFrame:
    """The main path's sections in travel order, then each branch's, indexed by the track's numbers.

    `branch` is 0 on the main path. `label` is the station, with the next where trains may go either way.
    """
    on_branches = [number for number, each in enumerate(track.branches, start=1) for _ in each.stations]
    branches = [0] * (len(track.sections) - len(on_branches)) + on_branches
    left, reached = np.array([section.ends(direction) for section in track.sections]).T
    station, following = (pd.Series(track.names, dtype="str").take(each).array for each in (left, reached))
    rows = pd.DataFrame(
        {"station": station, "next_station": following, "area": track.section_areas, "branch": branches}
    )
    forks = rows["station"].duplicated(keep=False)
    rows["label"] = rows["station"].mask(forks, rows["station"] + " → " + rows["next_station"])
    return rows.take(np.lexsort((np.argsort(track.travel_order(direction))[left], np.array(branches))))
