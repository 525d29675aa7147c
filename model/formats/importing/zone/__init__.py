"""Press a day into the paper's problem: one path, one zone and two headways, as a format 1 scenario."""

from model.formats.importing.zone.scenario import OneZone, one_zone

__all__ = ["OneZone", "one_zone"]
