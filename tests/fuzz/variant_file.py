"""Put a variant's file through the store."""

from dashboard.state.variants import store
from model.formats.data_folder import write_atomically


def open_and_rename(content, use):
    """`use` takes the variant's scenario and its timetable."""
    path = store.folder() / "damaged.json"
    write_atomically(path, content)
    try:
        saved = store.load(path.stem)
        use(saved.settings.scenario, saved.lead.plan)
        store.rename(path.stem, "Renamed")
    finally:
        path.unlink()
