"""Uploaded demand files."""

from model.formats.kept_files import KeptFiles

_UPLOADS = KeptFiles("demand-1", "passengers > demand")
keep_demand, kept_file = _UPLOADS.keep, _UPLOADS.find
